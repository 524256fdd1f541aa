import { invalidOption } from './errors';

/** Options are optional, so a list or a name in their place would otherwise pass for "no options": all layers. */
export function checkCallOptions(options: unknown): void {
  if (typeof options !== 'object' || !options || Array.isArray(options))
    throw invalidOption('options', 'must be an object');
  const { layers = [] } = options as { layers?: unknown };
  if (!Array.isArray(layers) || layers.some((name) => typeof name !== 'string'))
    throw invalidOption('layers', 'must be a list of layer names');
}

/** For calls that delete, where a misspelt `layers` would cost every layer. */
export function checkRemovalOptions(options: object, known: readonly string[]): void {
  checkCallOptions(options);
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray) throw invalidOption(stray, `is unknown. The options are: ${known.join(', ')}`);
}
