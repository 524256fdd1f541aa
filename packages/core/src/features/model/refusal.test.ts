import { expect, it } from 'vitest';
import { refusalOf } from './refusal';

const FIELDS = ['name', 'code', 'tree_id', 'Träd nr'];

// prettier-ignore
it.each([
  ['ERROR: duplicate key value violates unique constraint "rules_code_key" Detail: Key (code)=(C60) already exists.', 'duplicate', 'code'],
  ['ERROR: duplicate key value violates unique constraint "u" Detail: Key ("Träd nr")=(7) already exists.', 'duplicate', 'Träd nr'],
  ['ERROR: duplicate key value violates unique constraint "u" Detail: Key (code, name)=(C60, a) already exists.', 'duplicate', undefined],
  ['FEL: duplicerat nyckelvärde bryter mot unik-villkor "u" Detalj: Nyckeln (code)=(C60) existerar redan.', 'duplicate', 'code'],
  ['OGR error setting feature 2: failed to execute update : UNIQUE constraint failed: trees.code', 'duplicate', 'code'],
  ['UNIQUE constraint failed: trees.code, trees.name', 'duplicate', undefined],
  ['ERROR: null value in column "name" of relation "trees" violates not-null constraint Detail: Failing row contains (1, null, duplicate key).', 'missing-value', 'name'],
  ["NOT NULL constraint error on layer 'trees', field 'name'", 'missing-value', 'name'],
  ["NOT NULL constraint error on layer 'trees', field 'unpublished'", 'missing-value', undefined],
  ['ERROR: insert or update on table "visits" violates foreign key constraint "f" Detail: Key (tree_id)=(99) is not present in table "trees".', 'foreign-key', 'tree_id'],
  [`Batch entry 0 INSERT INTO "trees" ("name") VALUES ('it''s permission denied') was aborted: ERROR: value too long for type character varying(8)`, 'too-long', undefined],
  ['ERROR: new row violates row-level security policy for table "trees"', 'no-permission', undefined],
  ['ERROR: permission denied for table trees', 'no-permission', undefined],
])('reads %s', (message, kind, field) => {
  expect(refusalOf(message, FIELDS)).toEqual({ kind, field });
});

it.each([
  "Insert features failed on layer 'trees'",
  'ERROR: invalid input syntax for type integer: "duplicate key"',
  'ERROR: new row for relation "trees" violates check constraint "c" Detail: Failing row contains (1, no permission).',
])('names no cause for %s', (message) => {
  expect(refusalOf(message, FIELDS)).toBeUndefined();
});
