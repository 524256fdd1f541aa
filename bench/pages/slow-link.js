import * as contenders from './tiles.js';

/** A new Chromium spends seconds on its first certificate, so every contender starts with one request behind it. */
export async function afterHandshake({ contender, ...options }) {
  await (await fetch(options.url.replace(/\{.\}/g, '0'))).arrayBuffer();
  return contenders[contender](options);
}
