import type { Finding, OfflineError, TileContext } from '@offline/core';
import { reachFindings, sampleTile } from '@offline/ogc';
import { drawBlock, isInDoubt } from './axis-order';
import { capabilitiesUrl } from './capabilities';
import type { Terms } from './get-map';
import { getLegend } from './legend';
import { capabilitiesIfShown, isRefusal, proveTerms } from './negotiate';
import { chooseTerms, compareWithOffer } from './offer';
import type { Settings } from './options';

const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The capabilities explain a fault, but a drawn tile decides whether there is one. */
export async function checkWms(settings: Settings, context: TileContext): Promise<Finding[]> {
  const { signal, grid } = context;
  const { fetch, timeout } = settings;
  const reach = await reachFindings(capabilitiesUrl(settings), { fetch, timeout, signal });
  const isReached = reach.every(({ level }) => level !== 'error');
  const capabilities = isReached ? await capabilitiesIfShown(settings, signal) : undefined;
  let terms = chooseTerms(settings, grid, capabilities);
  const listings = capabilities ? compareWithOffer(settings, terms, capabilities) : [];

  let fault: OfflineError | undefined;
  try {
    terms = await proveTerms(settings, terms, context, capabilities);
  } catch (error) {
    signal.throwIfAborted();
    if (!isReached && !isRefusal(error)) return reach;
    fault = error as OfflineError;
  }

  const findings: Finding[] = isReached
    ? reach
    : [{ topic: 'reachable', level: 'ok', message: `${settings.url.origin} answers.` }];
  if (!capabilities) {
    const message =
      'The server does not show its capabilities, so names and limits cannot be compared with them.';
    findings.push({ topic: 'layer', level: 'warning', message });
  }
  for (const { topic, isListed, message } of listings) {
    if (isListed) findings.push({ topic, level: 'ok', message });
    else if (fault) findings.push({ topic, level: 'error', message: sentence(message) });
    else
      findings.push({
        topic,
        level: 'warning',
        message: `A tile was drawn, although the capabilities say otherwise: ${message}`,
      });
  }
  if (fault)
    return [...findings, { topic: 'layer', level: 'error', message: `No tile was drawn: ${fault.message}` }];

  findings.push({ topic: 'layer', level: 'ok', message: `A tile was drawn with WMS ${terms.version}.` });
  if (isInDoubt(settings, terms)) findings.push(await axisFinding(settings, terms, context));
  if (settings.legendParams) {
    await getLegend(settings, terms, context).catch(({ message }: OfflineError) => {
      signal.throwIfAborted();
      findings.push({ topic: 'layer', level: 'warning', message: `There is no legend: ${message}` });
    });
  }
  return findings;
}

/** Draws the middle of the grid, from the finest level to the coarsest, until a tile shows the axis order. */
async function axisFinding(settings: Settings, terms: Terms, context: TileContext): Promise<Finding> {
  const finest = context.grid.resolutions.length - 1;
  try {
    for (const z of new Set([finest, Math.floor(finest / 2), 0])) {
      await drawBlock(settings, terms, sampleTile(context.grid, z), context);
      if (!terms.axisOrder) continue;
      const first = terms.axisOrder === 'xy' ? 'easting' : 'northing';
      return { topic: 'crs', level: 'ok', message: `The server takes ${terms.crs} with ${first} first.` };
    }
  } catch (error) {
    context.signal.throwIfAborted();
    return { topic: 'crs', level: 'error', message: sentence((error as OfflineError).message) };
  }
  const message =
    'The tiles that were tried look the same in both axis orders. A download draws each block twice until one differs, unless the option "axisOrder" is set.';
  return { topic: 'crs', level: 'warning', message };
}
