import { svg } from './dom';

const CLOUD = 'M7 18.5a4.5 4.5 0 0 1-.6-8.96 6 6 0 0 1 11.6 1A4 4 0 0 1 17.5 18.5';

/** Strokes on a 24 by 24 grid. */
const PATHS = {
  cloud: `${CLOUD}M12 11v10m-3-3 3 3 3-3`,
  offline: `${CLOUD}zM4 3l16 18`,
  download: 'M12 4v11m-5-5 5 5 5-5M5 20h14',
  list: 'M9 6h11M9 12h11M9 18h11M4.5 6h.01M4.5 12h.01M4.5 18h.01',
  edits: 'M4 6h12M4 11h7M4 16h4M12 20l1-4 6-6 3 3-6 6z',
  addHere: 'M12 21.5S5 15.5 5 9.5a7 7 0 0 1 14 0c0 6-7 12-7 12zM12 6.5v6M9 9.5h6',
  sync: 'M4.5 11a7.5 7.5 0 0 1 14-3M19 3.5V8h-4.5M19.5 13a7.5 7.5 0 0 1-14 3M5 20.5V16h4.5',
  rectangle: 'M4 6h16v12H4z',
  polygon: 'M4 10l7-6 9 4-2 11-11 1z',
  view: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  pack: 'M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  close: 'M6 6l12 12M18 6 6 18',
  check: 'M5 12.5l4.5 4.5L19 7',
  warning: 'M12 4 2.5 20h19zM12 10v4.5M12 17.25v.01',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  return svg(
    'svg',
    { class: 'oo-icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' },
    svg('path', { d: PATHS[name] }),
  );
}
