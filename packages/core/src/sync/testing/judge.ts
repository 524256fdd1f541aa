import { brokenPromises } from './promise-kept';
import { Simulation } from './simulation';
import { inSimulatedWorld } from './world';

/** Plays a history. Gives the simulation, and the promises that it has broken. */
export function judge(history) {
  return inSimulatedWorld(async () => {
    const simulation = new Simulation(history);
    await simulation.play();
    return { simulation, broken: await brokenPromises(simulation) };
  });
}
