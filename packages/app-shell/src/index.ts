export { guardUnsavedWork, watchAppShell } from './page/page-events';
export { registerAppShell } from './page/register';
export type { AppShell, AppShellEvent, AppShellOptions, AppShellStatus, NoticeTexts } from './page/app-shell';
export type { UpdateError } from './protocol';
