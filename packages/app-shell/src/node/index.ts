export { writeAppShell, writeAppShellRemoval, type AppShellReport } from './write-app-shell';
export type { WebManifestOptions, WriteOptions } from './write-options';
