import type { FeatureInput, FeatureSource, Schema } from '@offline/core';
import { attributesOf, defaultOf, type AttributeConfig, type LayerConfig } from '../config/config';

const WITH_ZONE = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;
const WITHOUT_ZONE = /^\d{4}-\d\d-\d\d[T ][\d:.]+$/;

/**
 * Origo's form knows no time zones: it shows the digits that it is given, and gives back those that were typed.
 * Where the server holds instants, the form therefore gets the device's time, and what it gives gets the device's zone.
 */
export class LocalTimes {
  readonly #attributes: readonly AttributeConfig[];
  readonly #source: Pick<FeatureSource, 'storedAs'>;
  /** Fields in which the server has given a zone. */
  readonly #instants = new Set<string>();

  constructor(config: LayerConfig, source: Pick<FeatureSource, 'storedAs'> = {}) {
    this.#attributes = attributesOf(config);
    this.#source = source;
  }

  forForm<Properties extends Record<string, unknown>>(stored: Properties, schema?: Schema): Properties {
    let shown = stored;
    for (const { name, type } of schema?.fields ?? []) {
      const value = stored[name];
      if (type !== 'datetime' || typeof value !== 'string' || !WITH_ZONE.test(value)) continue;
      this.#instants.add(name);
      const attribute = this.#attributeOf(name);
      if (attribute?.type !== 'datetime' && attribute?.type !== 'date') continue;
      shown = { ...shown, [name]: spelled(new Date(value), attribute) ?? value };
    }
    return shown;
  }

  fromForm(changes: FeatureInput, schema: Schema): FeatureInput {
    const properties = { ...changes.properties };
    for (const field of schema.fields) {
      const typed = properties[field.name];
      if (field.type !== 'datetime' || typeof typed !== 'string' || !WITHOUT_ZONE.test(typed)) continue;
      const attribute = this.#attributeOf(field.name) ?? {};
      const zone = defaultOf(attribute).useUTC ? 'Z' : '';
      const instant = spelled(new Date(typed.replace(' ', 'T') + zone), attribute);
      if (!instant) continue;
      // A column without zones would hold another time of day than the one that was typed.
      const readsBack = this.#source.storedAs?.(instant, field, schema) ?? instant;
      if (this.#instants.has(field.name) || WITH_ZONE.test(String(readsBack)))
        properties[field.name] = instant;
    }
    return { ...changes, properties };
  }

  #attributeOf(field: string): AttributeConfig | undefined {
    return this.#attributes.find(({ name }) => name === field);
  }
}

/** In the device's zone, or in UTC where Origo's own timestamps for the field are. */
function spelled(instant: Date, attribute: AttributeConfig): string | undefined {
  if (Number.isNaN(instant.getTime())) return undefined;
  const minutes = defaultOf(attribute).useUTC ? 0 : -Math.round(instant.getTimezoneOffset());
  const digits = new Date(instant.getTime() + minutes * 60_000).toISOString().replace(/(\.000)?Z/, '');
  const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  return digits + (minutes === 0 ? 'Z' : `${minutes < 0 ? '-' : '+'}${offset}`);
}
