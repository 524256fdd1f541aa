import { h } from './dom';

// Origo's greys and radii. Its blue is darkened to be read in sunlight, and every target is 48 px or more.
const CSS = `
:is(.oo-dialog, .oo-toolbar, .oo-opener, .oo-notices) { --oo-blue: #006bb8; --oo-red: #b3261e; --oo-line: #b5b5b5; color: #1a1a1a; }
.oo-icon { width: 24px; height: 24px; flex: none; fill: none !important; stroke: currentColor; stroke-width: 2;
  stroke-linecap: round; stroke-linejoin: round; }
.oo-spoken { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
:is(.oo-dialog, .oo-toolbar, .oo-notices) :is(button, input, summary):focus-visible {
  outline: 3px solid #1a1a1a; outline-offset: -3px; }
.oo-badge { position: absolute; top: 3px; left: calc(50% + 6px); min-width: 20px; padding: 0 5px; box-sizing: border-box;
  border-radius: 10px; background: var(--oo-red); color: #fff; font: bold 13px/20px Arial, sans-serif; text-align: center; }

.oo-notices { position: absolute; top: 64px; left: 50%; transform: translateX(-50%); display: grid; justify-items: center;
  width: min(440px, 100% - 128px); font-size: 15px; line-height: 1.25; overflow-wrap: anywhere; pointer-events: none; }
.oo-notices #offline-app-shell-notice { position: static; }
:is(.oo-overflow:not(:empty), .oo-attention button) { margin-bottom: 8px; padding: 8px 12px; border: 1px solid #a34f00;
  border-radius: 6px; background: #fff4e0; color: inherit; font: inherit; }
.oo-attention button { min-height: 48px; text-align: left; pointer-events: auto; }

button.oo-round { position: relative; overflow: visible; color: #4a4a4a; }
button.oo-opener.active { color: #008ff5; }
.oo-round .oo-icon { width: inherit; height: inherit; }
.oo-opener .oo-badge { top: -6px; }
.oo-round::before { content: ''; position: absolute; inset: -5px; }

.oo-toolbar { position: absolute; bottom: 64px; left: 50%; transform: translateX(-50%);
  width: min(440px, 100% - 16px); overflow: hidden; border-radius: 8px; background: #fff; pointer-events: auto;
  box-shadow: 0 2px 8px rgba(0, 0, 0, .45); }
.oo-toolbar[hidden] { display: none; }
.oo-toolbar .oo-strip { display: flex; align-items: center; width: 100%; min-height: 48px; margin: 0; padding: 4px 12px;
  box-sizing: border-box; background: #ebebeb; color: inherit; font: inherit; font-size: 15px; line-height: 1.25; text-align: left; }
.oo-strip .oo-verdict { align-items: center; }
.oo-tools { display: flex; }
.oo-tools button { position: relative; flex: 1 1 auto; display: flex; flex-direction: column; align-items: center; gap: 3px;
  min-width: 56px; min-height: 64px; padding: 10px 2px 6px; color: inherit; font: inherit; font-size: 13px; line-height: 1.2;
  white-space: nowrap; }
.oo-tools button[aria-pressed='true'] { background: var(--oo-blue); color: #fff; }
.oo-tools button:disabled { color: #8a8a8a; cursor: default; }
.oo-tools .oo-busy { background: var(--oo-blue); }
:has(.oo-toolbar:not([hidden])) ~ .logger-toast { bottom: 13.5rem; box-sizing: border-box; max-width: min(440px, 100% - 16px); pointer-events: none; }

.oo-dialog.oo-dialog.oo-dialog ~ .logger-toast { z-index: 1200; top: 8px; bottom: auto; pointer-events: none; }
.oo-dialog .o-modal-screen { z-index: 1100; }
.oo-dialog .o-modal.o-modal { display: flex; flex-direction: column; width: min(480px, 100% - 16px); max-width: none;
  max-height: calc(100% - 16px); overflow: hidden; outline: none; font-family: inherit; }
.oo-dialog .o-modal > :first-child { flex: none; align-items: center; background: #ebebeb; }
.oo-dialog h2 { flex: 1; margin: 0 0 0 16px; font-size: 18px; font-weight: bold; line-height: 1.25; }
.oo-dialog .oo-close { display: grid; place-items: center; width: 52px; height: 52px; padding: 0; color: inherit; }
.oo-dialog .o-modal-content { height: auto; max-height: none; padding: 16px; font-size: 16px; line-height: 1.35; }
:is(.oo-body, .oo-body form, .oo-body section, .oo-card) { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px; }
.oo-body { overflow-wrap: anywhere; }
.oo-body :is(p, h3, h4, form, fieldset) { margin: 0; padding: 0; font-size: inherit; line-height: inherit; }
.oo-body :is(h3, h4, legend, .oo-label) { font-weight: bold; }
.oo-body fieldset { min-width: 0; border: 0; }
.oo-body legend { padding: 0; }
.oo-body label:not(.oo-label) { font-weight: normal; }
.oo-body label { margin: 0; color: inherit; font-size: inherit; line-height: inherit; }
.oo-body input[type='text'] { height: 48px; margin: 4px 0 0; padding: 0 12px; box-sizing: border-box; border: 1px solid #767676;
  border-radius: 6px; background: #fff; color: inherit; font: inherit; font-weight: normal; }
.oo-body input:is([type='checkbox'], [type='radio']) { appearance: auto; flex: none; width: 26px; height: 26px; margin: 0;
  accent-color: var(--oo-blue); }
.oo-body summary { padding: 14px 0; margin: -8px 0; color: #4a4a4a; font-size: 14px; line-height: 20px; cursor: pointer; }
.oo-body details p { color: #4a4a4a; font-size: 14px; }
.oo-body progress { display: block; width: 100%; height: 16px; accent-color: var(--oo-blue); }
.oo-choice { display: flex; align-items: center; gap: 12px; min-height: 56px; border-bottom: 1px solid #dbdbdb; cursor: pointer; }
.oo-facts { display: block; color: #4a4a4a; font-size: 14px; font-weight: normal; }
.oo-card { padding: 12px; border: 1px solid var(--oo-line); border-radius: 6px; }
.oo-pack { display: flex; align-items: center; gap: 12px; }
.oo-pack svg { flex: none; width: 72px; height: 72px; overflow: visible; fill: #ebebeb; stroke: #8a8a8a; stroke-linejoin: round; }
.oo-pack path + path { fill: #9ccdf5; stroke: var(--oo-blue); stroke-width: 2; }
.oo-photo { max-width: 100%; max-height: 60vh; margin: auto; }
.oo-brief { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.oo-verdict { display: flex; gap: 8px; }
.oo-verdict > div { min-width: 0; }
.oo-good > .oo-icon { color: #17753a; }
.oo-bad > .oo-icon { color: #a34f00; }

.oo-buttons { display: flex; flex-wrap: wrap; gap: 8px; }
.oo-buttons:empty { display: none; }
button.oo-button { flex: 1 1 auto; min-height: 48px; padding: 8px 10px; border: 1px solid var(--oo-line); border-radius: 6px;
  background: #f5f5f5; color: inherit; font: inherit; }
button.oo-primary { border-color: var(--oo-blue); background: var(--oo-blue); color: #fff; }
button.oo-danger { border-color: var(--oo-red); background: #fff; color: var(--oo-red); }
.oo-body > .oo-buttons > button.oo-danger { flex-basis: 100%; }
button.oo-button:disabled { opacity: .45; cursor: default; }

.oo-versions { width: 100%; border-collapse: collapse; table-layout: fixed; font-size: 15px; }
.oo-versions :is(th, td) { padding: 6px; border: 1px solid #dbdbdb; text-align: left; vertical-align: top; }
.oo-versions tbody th { background: #ebebeb; }
.oo-versions td:has(label) { padding: 0; }
.oo-versions tr:has(label) td:last-child { padding-top: 36px; }
.oo-versions td:has(:checked) { background: #dcefff; }
.oo-versions label { display: grid; gap: 4px; min-height: 48px; padding: 6px; cursor: pointer; }
.oo-versions svg { display: block; width: 100%; height: 72px; overflow: visible; }
.oo-versions path { fill: none; stroke: var(--oo-blue); stroke-width: 2; stroke-linejoin: round; stroke-linecap: round; }
.oo-versions path.oo-points { stroke-width: 10; }
.oo-versions .oo-ghost path { stroke: var(--oo-line); }
`;

export function addStyles(): void {
  if (document.getElementById('oo-styles')) return;
  // Each rule starts a line. Scoped like this, it outweighs Origo's rules for plain elements.
  document.head.append(h('style', { id: 'oo-styles' }, CSS.replace(/^(?=\S)/gm, '.o-map.o-ui ')));
}
