import type { Schema } from '@offline/core';

export type ServerKind = 'standard' | 'pygeoapi' | 'qgis';

/** Where a server departs from the standard. */
export interface Dialect {
  readonly title: string;
  readonly pageSize: number;
  /** Coordinates are easting first, whatever the CRS says. */
  readonly eastingFirst?: boolean;
  /** pygeoapi swaps axes when it transforms a box, and stores what is written without transforming it. */
  readonly onlyStorageCrs?: boolean;
  /**
   * QGIS Server gives and takes single features only in degrees. It rounds those to 0.1 m, so sending one back would
   * move it. Features are read from lists in Web Mercator instead, which gives exact degrees with no datum shift.
   */
  readonly itemsInDegrees?: boolean;
  /** Without a box, `numberMatched` and `next` go by a count from when the project was loaded. */
  readonly staleCounts?: boolean;
  /** A layer without a key has row numbers as ids, and `Location` holds a row number unless the key is an integer. */
  readonly rowNumbers?: boolean;
  /** OPTIONS and the conformance classes say nothing of edits. The API's definition does. */
  readonly onlyDefinitionTells?: boolean;
  /** PUT keeps the values that are left out. It needs a layer with geometry, does nothing without a value, and stores null as 0. */
  readonly putIsPatch?: boolean;
  /** It cuts a whole number to 32 bits, unless it comes as text. */
  readonly shortIntegers?: boolean;
  readonly writesNeedGeometry?: boolean;
  /** Its CQL fails on `TIMESTAMP(…)`. */
  readonly timesAsText?: boolean;
  /** A property that it takes for the id, and never stores. */
  readonly reservedProperty?: string;
}

export const DIALECTS: Readonly<Record<ServerKind, Dialect>> = {
  standard: { title: 'a server of OGC API Features', pageSize: 1000 },
  pygeoapi: {
    title: 'pygeoapi',
    pageSize: 1000,
    eastingFirst: true,
    onlyStorageCrs: true,
    writesNeedGeometry: true,
    timesAsText: true,
    reservedProperty: 'identifier',
  },
  qgis: {
    title: 'QGIS Server',
    // Each page is read from the first row, so few are best.
    pageSize: 10_000,
    eastingFirst: true,
    itemsInDegrees: true,
    staleCounts: true,
    rowNumbers: true,
    onlyDefinitionTells: true,
    putIsPatch: true,
    shortIntegers: true,
  },
};

/** How coordinates travel. */
export interface Axes {
  /** The server's name for the CRS. Without it, they are longitude and latitude. */
  readonly crsUri?: string;
  readonly northFirst?: boolean;
}

/** What `describe` has learned. */
export interface Details extends Axes {
  readonly server: ServerKind;
  /** The columns that a feature's id is made of. */
  readonly key: readonly string[];
  /** The server was seen to obey `filter`. */
  readonly filters: boolean;
  readonly patches: boolean;
  /** Datetime columns that keep no time zone. */
  readonly zoneless: readonly string[];
}

export type ApiSchema = Schema<Details> & { readonly details: Details };
