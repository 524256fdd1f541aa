export interface LiveTiles {
  /** The address of an image to show in place of the stored tile, or undefined for none. */
  urlOf(z: number, x: number, y: number): string | undefined;
  /** Extra pixels on every side of each image. */
  readonly gutter?: number;
  /** Must draw the map again, as a layer's `changed()` does. */
  onDrawn(): void;
}

/** About two screens. Each download redraws every tile, which must not ask the server for them again. */
const MOST_KEPT = 64;

/** Returns a function that paints a live image over a tile once it has come. No tile waits for the network. */
export function livePainter(live: LiveTiles) {
  const { gutter = 0 } = live;
  const images = new Map<string, HTMLImageElement>();

  function imageAt(url: string): HTMLImageElement {
    const image = images.get(url) ?? Object.assign(new Image(), { crossOrigin: 'anonymous', src: url });
    image.onerror = () => images.delete(url);
    images.delete(url);
    images.set(url, image);
    if (images.size > MOST_KEPT) images.delete(images.keys().next().value!);
    return image;
  }

  return (canvas: HTMLCanvasElement, tile: [number, number, number], isWanted: () => boolean): void => {
    const url = live.urlOf(...tile);
    if (url === undefined) return;
    const image = imageAt(url);
    function paint(): void {
      canvas.width = image.naturalWidth - 2 * gutter;
      canvas.height = image.naturalHeight - 2 * gutter;
      canvas.getContext('2d')?.drawImage(image, -gutter, -gutter);
    }
    if (image.complete && image.naturalWidth > 0) paint();
    else image.addEventListener('load', () => isWanted() && (paint(), live.onDrawn()), { once: true });
  };
}
