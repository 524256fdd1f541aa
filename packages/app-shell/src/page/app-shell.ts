import type { UpdateError } from '../protocol';

export interface AppShellStatus {
  /** Every file that the app needs to start is on the device. */
  readonly cached: boolean;
  readonly update: 'none' | 'downloading' | 'ready' | 'failed';
  /** Why the last install or check failed. An earlier update may be `ready` all the same. */
  readonly error?: UpdateError;
}

export type AppShellEvent = 'installed' | 'update-downloading' | 'update-ready' | 'update-failed' | 'change';

export interface AppShell {
  /** Undefined for a moment after the start. */
  readonly status: AppShellStatus | undefined;
  /** Returns a function that stops listening. */
  on(event: AppShellEvent, listener: (status: AppShellStatus) => void): () => void;
  /** Looks for a new version and downloads it. Resolves whatever the network or server does. */
  update(): Promise<AppShellStatus>;
  /** Switches to the downloaded version and reloads this tab, and no other. */
  applyUpdate(): Promise<'applied' | 'unsaved-work' | 'no-update'>;
  /** Loads this page from the server, so that it can ask for a sign-in. False if there is unsaved work. */
  signIn(): boolean;
  /** Takes the worker and the app's files off this device. Tiles, features and edits stay. */
  remove(): Promise<void>;
}

export interface NoticeTexts {
  readonly updateReady: string;
  readonly update: string;
  readonly signInNeeded: string;
  readonly signIn: string;
  readonly later: string;
  readonly unsavedWork: string;
}

export interface AppShellOptions {
  /** The address of service-worker.js. By default it is beside the page. */
  readonly worker?: string | URL;
  /** Milliseconds between checks for an update: an hour by default, 0 for a check at the start only. */
  readonly checkEvery?: number;
  /** False for an app that shows its own notice, or the texts to replace. */
  readonly notice?: boolean | Partial<NoticeTexts>;
  /** Of the notice. By default that of the page, or else of the browser. */
  readonly language?: 'sv' | 'en';
}
