import type { Progress } from './types';
import { sum } from '../../base/sum';

/** 1 is kept for a layer that is proven whole. */
const ALMOST = 0.999;
const REPORT_EVERY = { fraction: 0.01, milliseconds: 250 };

/** Adds the layers up to one figure that never runs backwards, and reports it at a pace that a UI can draw. */
export class ProgressMeter {
  readonly #layers = new Map<string, { weight: number; start: number; fraction: number; bytes: number }>();
  #reported = { fraction: 0, at: -Infinity };
  #runTime = 0;
  #runningSince: number | undefined;

  constructor(private readonly report: (progress: Progress) => void) {}

  /** All layers are added before any advances. `start` is the fraction that was stored already. */
  add(name: string, weight: number, start = 0): void {
    start = Math.min(start, ALMOST);
    this.#layers.set(name, { weight: Math.max(weight, 1), start, fraction: start, bytes: 0 });
  }

  advance(name: string, fraction: number, bytes: number): void {
    const layer = this.#layers.get(name)!;
    layer.fraction = Math.max(layer.fraction, Math.min(fraction || 0, ALMOST));
    layer.bytes = Math.max(layer.bytes, bytes);
    const { fraction: step, milliseconds } = REPORT_EVERY;
    const moved = this.#average('fraction') - this.#reported.fraction;
    if (moved >= step || performance.now() - this.#reported.at >= milliseconds) this.flush();
  }

  complete(name: string): void {
    this.#layers.get(name)!.fraction = 1;
    this.flush();
  }

  flush(): void {
    const { progress } = this;
    this.#reported = { fraction: progress.fraction, at: performance.now() };
    this.report(progress);
  }

  /** Time spent paused says nothing about the time that is left. */
  setRunning(running: boolean): void {
    this.#runTime = this.#elapsed();
    this.#runningSince = running ? performance.now() : undefined;
  }

  get progress(): Progress {
    const secondsLeft = (start: number, fraction: number) =>
      fraction > start ? ((this.#elapsed() / 1000) * (1 - fraction)) / (fraction - start) : undefined;
    const layers = [...this.#layers].map(([name, { start, fraction, bytes }]) => ({
      name,
      fraction,
      bytes,
      secondsLeft: secondsLeft(start, fraction),
    }));
    const fraction = this.#average('fraction');
    const bytes = sum(layers.map(({ bytes }) => bytes));
    return { fraction, bytes, secondsLeft: secondsLeft(this.#average('start'), fraction), layers };
  }

  #average(field: 'start' | 'fraction'): number {
    const layers = [...this.#layers.values()];
    return (
      sum(layers.map((layer) => layer.weight * layer[field])) / sum(layers.map(({ weight }) => weight)) || 0
    );
  }

  #elapsed(): number {
    return this.#runTime + (this.#runningSince === undefined ? 0 : performance.now() - this.#runningSince);
  }
}
