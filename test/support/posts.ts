/** Leaves some posts outside on each side. */
export const POSTS_AREA = [674_020, 6_580_020, 676_980, 6_582_980];

/** SQL for a table of evenly spread posts, or short fences, with the column that docs/recipes.md advises. */
export function postsTable(
  name: string,
  rows: number,
  { lines = false, step = '0', type = 'timestamptz' } = {},
) {
  const spot = 'ST_MakePoint(674000 + i * 2264.633 % 3000, 6580000 + i * 1709.521 % 3000)';
  const shape = lines ? `ST_MakeLine(${spot}, ST_Translate(${spot}, 90, i % 7 * 30 - 90))` : spot;
  return `
    CREATE TABLE ${name} (fid serial PRIMARY KEY, geom geometry(${lines ? 'LineString' : 'Point'}, 3006), label text,
      state text, updated_at ${type} NOT NULL DEFAULT now());
    INSERT INTO ${name} (geom, label, state, updated_at)
      SELECT ST_SetSRID(${shape}, 3006), 'Post ' || i, 'up', now() - interval '1 day' - i * interval '${step}'
      FROM generate_series(1, ${rows}) i;
    CREATE INDEX ON ${name} USING gist (geom);
    CREATE INDEX ON ${name} (updated_at);
    ANALYZE ${name};
    CREATE OR REPLACE FUNCTION set_updated_at() RETURNS trigger LANGUAGE plpgsql AS
      $$ BEGIN NEW.updated_at = statement_timestamp(); RETURN NEW; END $$;
    CREATE TRIGGER set_updated_at BEFORE INSERT OR UPDATE ON ${name} FOR EACH ROW EXECUTE FUNCTION set_updated_at()`;
}

/** Ten changes: two new, two edited, one moved, one moved in, one moved out, one that is no longer `up`, and two deleted. */
export const colleagueChanges = (table: string) => `
  INSERT INTO ${table} (geom, label, state) SELECT ST_Translate(geom, 1, 1), 'Post new', 'up' FROM ${table} WHERE fid IN (1, 2);
  UPDATE ${table} SET label = 'Post seen' WHERE fid IN (100, 200);
  UPDATE ${table} SET geom = ST_Translate(geom, 5, 5) WHERE fid = 300;
  UPDATE ${table} SET geom = ST_Translate(geom, 500, 0) WHERE fid = (SELECT min(fid) FROM ${table} WHERE ST_XMin(geom) < 674010);
  UPDATE ${table} SET geom = ST_Translate(geom, 9000, 0) WHERE fid = 400;
  UPDATE ${table} SET state = 'down' WHERE fid = 500;
  DELETE FROM ${table} WHERE fid IN (600, 700)`;

/** A `fetch` that counts requests, and the bytes of their URLs, bodies and replies. */
export function meteredFetch(send = fetch) {
  const meter = {
    requests: 0,
    bytes: 0,
    texts: [] as string[],
    reset: () => Object.assign(meter, { requests: 0, bytes: 0, texts: [] }),
    async fetch(url: string, init: RequestInit) {
      meter.requests++;
      const reply = await send(url, init);
      const body = Buffer.from(await reply.arrayBuffer());
      meter.bytes += url.length + String(init.body ?? '').length + body.length;
      meter.texts.push(body.toString());
      return new Response(body, reply);
    },
  };
  return meter;
}
