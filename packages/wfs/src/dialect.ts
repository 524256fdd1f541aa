import type { Field } from '@offline/core';

export type ServerKind = 'geoserver' | 'qgis' | 'mapserver' | 'standard';
export type FilterLanguage = 'cql' | 'qgis' | 'ogc';

/** Where a server departs from the standard. */
export interface Dialect {
  readonly title: string;
  /** The languages that it obeys; the first is the default for a filter that is not XML. It ignores others. */
  readonly filterLanguages: readonly FilterLanguage[];
  /**
   * How to get a known axis order in WFS 1.1.0 and later.
   * `xy`: spell the CRS `EPSG:n`, and x comes first. `official`: spell it as a URN, and the EPSG's order holds.
   * `by-label`: the same, except in a reply labelled `EPSG:n`, which has x first.
   */
  readonly axes: 'xy' | 'official' | 'by-label';
  /** Its axis order cannot be taken for granted, so a layer with no geometry to test needs option `axisOrder`. */
  readonly mayMislabelAxes?: boolean;
  /** Obeys SRSNAME in WFS 1.0.0, and for a CRS that it does not list. */
  readonly reprojectsFreely?: boolean;
  /** Transforms only two corners of a BBOX in another CRS than the layer's, and so misses features. */
  readonly shrinksForeignBoxes?: boolean;
  /** Obeys an Or of so many boxes. */
  readonly maxBoxesPerRequest?: number;
  /** A box also finds features whose rounded bounds touch it. Intersects does not. */
  readonly findsByBounds?: boolean;
  /** A filter with no box of its own, and a lookup by id, only search the extent of the server's map. */
  readonly searchesMapExtent?: boolean;
  readonly gmlFormat?: string;
  /** GML has six decimals unless configured otherwise, which in degrees is a decimetre. */
  readonly roundsGml?: boolean;
  /** GeoJSON is rounded longitude and latitude, whatever was asked for. */
  readonly geoJsonIsLonLat?: boolean;
  /** GeoJSON that names no CRS may be longitude and latitude, as its own standard says. */
  readonly geoJsonMayBeLonLat?: boolean;
  /** GeoJSON has the bare key where GML and lookups have `layer.key`. */
  readonly bareIdsInGeoJson?: boolean;
  /** A key with `&` or `<` goes into GML as it is. */
  readonly leavesIdsUnescaped?: boolean;
  /** Ids may be row numbers or random, and look like any others. */
  readonly mayInventIds?: boolean;
  /** What gives a layer lasting ids, if not a primary key. */
  readonly idsNeed?: string;
  /** It may not know the filter's parameter. */
  readonly mayIgnoreFilters?: boolean;
  /** Its cap may end all paging, and not only a page. */
  readonly mayStopPaging?: boolean;
  /** The total that a reply states is never cut to the cap. */
  readonly totalsIgnoreCap?: boolean;
  /** Refuses STARTINDEX for a table without a key, unless SORTBY is given. */
  readonly pagesKeylessOnlySorted?: boolean;
  /** One POINT EMPTY fails the whole reply. No box finds such a row. */
  readonly failsOnEmptyGeometries?: boolean;
  /** The capabilities offer transactions also to a user who may not write. */
  readonly offersEditsToAll?: boolean;
  readonly maxIdsPerRequest: number;
  /** After WFS 1.0.0 the schema leaves out columns named like GML's own properties, such as "name". */
  readonly hidesGmlNames?: boolean;
  /** The schema lists the primary key like any required column. */
  readonly listsKey?: boolean;
  /** The schema respells a column such as "tree height", and an Insert that names it so hangs the server. */
  readonly respellsFields?: boolean;
  /** GML names an element after its column even if that is not XML, as with "tree height". */
  readonly breaksOnOddNames?: boolean;
  /** `all`: any failure undoes the whole request. `each`: every action is committed alone. */
  readonly commits: 'all' | 'each' | 'unknown' | 'never';
  readonly runsActionsBackwards?: boolean;
  /** How the ids of new features can be told apart. */
  readonly insertIds?: 'by-handle' | 'by-position';
  /** In another CRS, an Update is stored without being transformed. */
  readonly writesOnlyNativeCrs?: boolean;
  /** Refuses MultiSurface and MultiCurve. */
  readonly needsGml2Multis?: boolean;
  readonly dropsHeights?: boolean;
  readonly cannotClearGeometry?: boolean;
  /** Stores `true` as false. */
  readonly needsNumericBooleans?: boolean;
  /** Cuts off a datetime's offset and milliseconds, without converting. */
  readonly dropsTimeZones?: boolean;
  /** An Update with more decimals of a second stores midnight. */
  readonly takesOnlyMilliseconds?: boolean;
  /** Takes a time of day for UTC and stores its own local time, except for whole seconds in an Update. */
  readonly shiftsTimesOfDay?: boolean;
  /** Takes a datetime without a zone for UTC, whatever its own zone. */
  readonly takesPlainTimesAsUtc?: boolean;
  /** Takes a date for midnight in UTC, and stores the day that it is then in its own zone. */
  readonly takesDatesAsUtc?: boolean;
  /** Stores a datetime an hour late if its clocks are about to be set back over it. */
  readonly confusesRepeatedHour?: boolean;
  /** Gives the database's local time with a `Z`. */
  readonly labelsLocalTimeUtc?: boolean;
  /** A format that is right about the values that GML and GeoJSON get wrong. */
  readonly secondFormat?: 'csv';
  /** An Update to empty or blank text stores NULL, or in WFS 2.0.0 the text `{}`. */
  readonly cannotUpdateToBlank?: boolean;
  readonly cannotUpdateBinary?: boolean;
  /** Drops a carriage return that stands between two CDATA sections. */
  readonly dropsBareReturns?: boolean;
  /** Text that it does not store, or does not give back, and how to say what that is. */
  readonly losesText?: readonly (readonly [isLost: (text: string) => boolean, what: string])[];
  /** Older releases drop them in both directions. */
  readonly mayDropEmoji?: boolean;
  /** Lists a JSON column as text, and stores an object that is sent to it as a JSON string. */
  readonly quotesJson?: boolean;
  readonly garblesColumns?: readonly string[];
  /** A column that an Insert leaves out gets NULL or empty text, whatever its default. */
  readonly ignoresDefaults?: boolean;
  /** A layer has heights or not. It drops them in a flat layer, and the other kind refuses a flat geometry. */
  readonly hasFixedDimension?: boolean;
  /** How it reads the key out of an id. */
  readonly ids?: {
    /** Joins the parts of a key. */
    readonly separator: string;
    /** A key of one column is split too. */
    readonly alwaysSplit?: boolean;
    /** `A.1` is taken for `A`. */
    readonly cutAtDot?: boolean;
    /** `a+b` is taken for `a b`. */
    readonly decodedAgain?: boolean;
  };
  /** Makes up a new feature's key, unless the Insert is in WFS 1.1.0 and insists on its id. */
  readonly ignoresSentKeys?: boolean;
  /** An exception that comes from writing the reply, when all is stored. */
  readonly failsAfterCommit?: RegExp;
  /**
   * How a write can depend on the feature's values. `beside-id`: And(id, conditions).
   * `by-key`: that ignores the conditions, so an Update names the key as a value. A Delete takes only ids.
   */
  readonly conditions?: 'beside-id' | 'by-key';
  /** The share of a number that a condition may be off by, since its digits are cut. */
  readonly comparesNumbersWithin?: number;
  /** What a condition fails to match against its own value. */
  readonly cannotMatch?: readonly (Field['type'] | 'geometry')[];
}

export const DIALECTS: Readonly<Record<ServerKind, Dialect>> = {
  standard: {
    title: 'this server',
    filterLanguages: ['cql', 'qgis', 'ogc'],
    axes: 'official',
    mayMislabelAxes: true,
    geoJsonMayBeLonLat: true,
    mayInventIds: true,
    mayIgnoreFilters: true,
    mayStopPaging: true,
    maxIdsPerRequest: 50,
    commits: 'unknown',
  },
  geoserver: {
    title: 'GeoServer',
    filterLanguages: ['cql', 'ogc'],
    axes: 'by-label',
    reprojectsFreely: true,
    maxBoxesPerRequest: 100,
    findsByBounds: true,
    totalsIgnoreCap: true,
    pagesKeylessOnlySorted: true,
    failsOnEmptyGeometries: true,
    offersEditsToAll: true,
    breaksOnOddNames: true,
    maxIdsPerRequest: 100,
    hidesGmlNames: true,
    // In WFS 1.0.0 it lists the ids of inserts that it has undone.
    commits: 'all',
    // It merges neighbouring Inserts, and then reports them under one handle.
    insertIds: 'by-position',
    takesOnlyMilliseconds: true,
    shiftsTimesOfDay: true,
    takesPlainTimesAsUtc: true,
    takesDatesAsUtc: true,
    confusesRepeatedHour: true,
    secondFormat: 'csv',
    cannotUpdateToBlank: true,
    cannotUpdateBinary: true,
    garblesColumns: ['boundedBy'],
    ignoresDefaults: true,
    hasFixedDimension: true,
    ids: { separator: '.', decodedAgain: true },
    ignoresSentKeys: true,
    failsAfterCommit: /Failed to get property: [fr]id/,
    conditions: 'beside-id',
    cannotMatch: ['time'],
  },
  mapserver: {
    title: 'MapServer',
    filterLanguages: ['ogc'],
    axes: 'official',
    searchesMapExtent: true,
    bareIdsInGeoJson: true,
    leavesIdsUnescaped: true,
    idsNeed: 'name the key column in "gml_featureid", in the layer\'s METADATA in the mapfile',
    breaksOnOddNames: true,
    roundsGml: true,
    maxIdsPerRequest: 50,
    commits: 'never',
    labelsLocalTimeUtc: true,
  },
  qgis: {
    title: 'QGIS Server',
    filterLanguages: ['qgis', 'ogc'],
    axes: 'xy',
    reprojectsFreely: true,
    shrinksForeignBoxes: true,
    maxBoxesPerRequest: 100,
    // Its GML 2 drops heights and turns arcs into lines.
    gmlFormat: 'GML3',
    roundsGml: true,
    geoJsonIsLonLat: true,
    // It answers 90 ids or more with no features, which would read as "all deleted".
    maxIdsPerRequest: 50,
    listsKey: true,
    respellsFields: true,
    commits: 'each',
    runsActionsBackwards: true,
    insertIds: 'by-handle',
    writesOnlyNativeCrs: true,
    needsGml2Multis: true,
    dropsHeights: true,
    cannotClearGeometry: true,
    needsNumericBooleans: true,
    dropsTimeZones: true,
    dropsBareReturns: true,
    losesText: [
      [(text) => text.includes('\r') && /^[\s\x85]*$/.test(text), 'only white space with a carriage return'],
      // Text with markup comes back in a CDATA section, which can hold neither.
      [
        (text) => /[<&]/.test(text) && /\r|\]\]>/.test(text),
        'a carriage return or "]]>" together with "<" or "&"',
      ],
    ],
    mayDropEmoji: true,
    quotesJson: true,
    ignoresDefaults: true,
    ids: { separator: '@@', alwaysSplit: true, cutAtDot: true },
    conditions: 'by-key',
    comparesNumbersWithin: 1e-5,
    cannotMatch: ['date', 'time', 'datetime'],
  },
};

/** In order: a layer's description may mention another product, but its schema does not. */
const SIGNS: readonly [ServerKind, 'schema' | 'capabilities', RegExp][] = [
  ['qgis', 'schema', /www\.qgis\.org\/gml/],
  ['mapserver', 'schema', /mapserver\.gis\.umn\.edu|"msGeometry"/],
  ['geoserver', 'schema', /geoserver|\/schemas\/gml\/[\d.]+\//i],
  ['mapserver', 'capabilities', /<!-- ?(MapServer version|WARNING: \w+ metadata)/],
  ['geoserver', 'capabilities', /geoserver/i],
];

export function recognize(documents: { schema: string; capabilities: string }): ServerKind {
  return SIGNS.find(([, document, sign]) => sign.test(documents[document]))?.[0] ?? 'standard';
}
