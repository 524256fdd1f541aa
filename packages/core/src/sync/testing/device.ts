import { openOffline } from '../../open-offline';
import { fault } from '../../testing/fake-server';
import { quickDisk } from './disk';
import { isInFilter } from './values';

/** Loading proj4 would take real time. */
const transform = () => (position) => position;
const LATENCY = 10;
const SETTLE_TIME = 500;
/** A new one each time: a shared one would keep every dead process, and its disk, in memory. */
const never = () => new Promise(() => {});
export const delay = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A tablet whose disk outlives its crashes. After a crash, nothing that the old process awaits ever returns. */
export class Device {
  disk = quickDisk();
  doom;
  calm = true;
  faults = 0;
  /** The saves that were made here, or came in a file. */
  knows = new Set();
  /** Each write: `{ names, answer }`. The answer is `plain` if it came at once, said all, and was not lost in a crash. */
  writes = [];
  #process;
  #requests = { reads: 0, writes: 0 };

  constructor(name, { server, fileServer, history }, meddle) {
    Object.assign(this, { name, server, fileServer, history, meddle });
    this.restart();
  }

  restart() {
    this.#process?.die();
    this.#forgetLastAnswer();
    const process = (this.#process = { alive: true });
    process.death = new Promise((resolve) => (process.die = () => resolve((process.alive = false))));
    process.app = this.#open(process).catch(() => (process.alive && this.restart(), never()));
  }

  /** Lost for good, with all that is on its disk. */
  retire() {
    this.#process.die();
    this.#forgetLastAnswer();
    Object.assign(this, { isRetired: true, edits: [] });
  }

  /** Resolves to undefined if the device crashes first. */
  async use(work) {
    const { app, death } = this.#process;
    return Promise.race([app.then(work), death.then(() => undefined)]);
  }

  async #open(process) {
    const diskFault = () => new DOMException('disk error', 'UnknownError');
    const methods = ['getMany', 'keys', 'entries', 'write', 'close'].map((method) => [
      method,
      (argument) =>
        this.#io(
          process,
          diskFault,
          async () => (method === 'write' && (await delay(1)), this.disk[method](argument)),
        ),
    ]);
    const store = Object.fromEntries(methods);
    const offline = await openOffline({
      name: this.name,
      crs: 'EPSG:3006',
      store,
      settleTime: SETTLE_TIME,
      transform,
    });

    const network = (...request) => this.#io(process, fault, () => this.#carry(...request));
    const { idProperty, onConflict } = this.history;
    const layer = (name, more) =>
      offline.featureLayer(name, {
        // Always with conditions, so that the log tells a race on a server that ignores them too.
        source: {
          ...this.server.source(name, { network, by: this.name, filter: isInFilter }),
          writesConditionally: true,
        },
        idProperty,
        onConflict,
        ...more,
      });
    const attachments = this.fileServer?.source(network, this.name);
    const trees = layer('trees', attachments && { attachments: { source: attachments } });
    return { offline, trees, visits: layer('visits', { references: { tree_id: 'trees' } }) };
  }

  async #io(process, error, perform) {
    if (!process.alive) return never();
    const how = !this.calm && this.doom && this.doom.calls-- === 0 ? this.doom.how : undefined;
    if (how) this.faults++;
    if (how === 'failBefore') throw (this.#forgetLastAnswer(), error());
    // A request that has left goes on without the device.
    const [outcome] = how === 'crashBefore' ? [] : await Promise.allSettled([perform()]);
    if (how) this.#forgetLastAnswer();
    if (how?.startsWith('crash') && process.alive) this.restart();
    if (!process.alive) return never();
    if (outcome.status === 'rejected' || how === 'failAfter') throw outcome.reason ?? error();
    return outcome.value;
  }

  #forgetLastAnswer() {
    const last = this.writes.at(-1);
    if (last && last.answer !== 'vague') last.answer = 'lost';
  }

  async #carry(method, perform, argument) {
    const kind = method.startsWith('write') ? 'writes' : 'reads';
    const forecast = this.history[kind];
    const next = this.calm ? 'fine' : forecast[this.#requests[kind]++ % forecast.length];
    const { weather = next, repeats = 0 } = next;
    const answer =
      weather === 'vague'
        ? weather
        : repeats === 0 && ['fine', 'slow', 'raced'].includes(weather)
          ? 'plain'
          : 'lost';
    if (method === 'write')
      this.writes.push({ names: argument.map(({ properties }) => properties?.name), answer });

    await delay(weather === 'slow' ? 20 * LATENCY : LATENCY);
    if (weather === 'raced' && method === 'write') for (const { id } of argument) this.meddle(id);
    for (let repeat = 0; repeat < repeats; repeat++) await delay((perform(), 1));
    if (weather === 'dropRequest') throw fault('offline');
    if (weather === 401) throw fault('sign-in-needed', { status: 401 });
    if (weather === 429) throw fault('server-error', { status: 429 });
    if (weather === 'lateRequest') {
      setTimeout(perform, SETTLE_TIME - LATENCY);
      throw fault('timeout');
    }
    const reply = perform();
    await delay(LATENCY);
    if (weather === 'dropReply') throw fault('offline');
    if (weather === 'corrupt') throw fault('bad-reply');
    return weather === 'vague' && method === 'write' ? reply.map(() => ({ kind: 'unknown' })) : reply;
  }
}
