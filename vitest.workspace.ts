import type { TestProjectInlineConfiguration } from 'vitest/config';

const suite = (name: string, include: string[], timeout: number): TestProjectInlineConfiguration => ({
  extends: true,
  test: { name, include, testTimeout: timeout, hookTimeout: timeout },
});

export default [
  suite('unit', ['packages/*/src/**/*.test.ts', 'demo/**/*.test.ts', 'test/unit/**/*.test.ts'], 60_000),
  suite('servers', ['test/{servers,conformance}/**/*.test.ts'], 180_000),
  suite('browser', ['test/browser/**/*.test.ts'], 180_000),
  suite('origo', ['test/origo/**/*.test.ts'], 180_000),
];
