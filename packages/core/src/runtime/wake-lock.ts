/** Keeps the screen on while there is work, since a phone that locks suspends the page and its requests. */
export class ScreenGuard {
  readonly #work = new Set<object>();
  #lock: Promise<WakeLockSentinel | undefined> | undefined;

  set(work: object, isUnderWay: boolean): void {
    if (isUnderWay) this.#work.add(work);
    else this.#work.delete(work);
    this.#update();
  }

  async during<T>(work: Promise<T>): Promise<T> {
    this.set(work, true);
    return work.finally(() => this.set(work, false));
  }

  /** The browser drops the lock of a hidden page, so it is asked for again when the page is back. */
  readonly #update = (): void => {
    const { navigator, document } = globalThis as { navigator?: Partial<Navigator>; document?: Document };
    if (!navigator?.wakeLock || !document) return;
    const hasWork = this.#work.size > 0;
    document[hasWork ? 'addEventListener' : 'removeEventListener']('visibilitychange', this.#update);
    if (hasWork && !document.hidden) {
      // A refusal, as on a low battery, does not stop the work.
      this.#lock ??= navigator.wakeLock.request('screen').catch(() => undefined);
    } else {
      this.#lock?.then((lock) => lock?.release()).catch(() => {});
      this.#lock = undefined;
    }
  };
}
