/** In milliseconds. The global `performance` would load eight of Node's modules for it. */
export const sinceStart = (): number => process.uptime() * 1000;

/** The time of one build, by stage. */
export class Timings {
  readonly #starts: { stage: string; time: number }[];

  /** `time` counts from the start of the process. */
  constructor(stage: string, time = sinceStart()) {
    this.#starts = [{ stage, time }];
  }

  get started(): number {
    return this.#starts[0]!.time;
  }

  start(stage: string): void {
    this.#starts.push({ stage, time: sinceStart() });
  }

  lines(): string[] {
    const end = sinceStart();
    const spent = new Map<string, number>();
    for (const [index, { stage, time }] of this.#starts.entries())
      spent.set(stage, (spent.get(stage) ?? 0) + (this.#starts[index + 1]?.time ?? end) - time);
    spent.set("total", end - this.started);
    const width = Math.max(...[...spent.keys()].map((stage) => stage.length));
    return [...spent].map(([stage, time]) => `${stage.padEnd(width)} ${time.toFixed(0).padStart(6)} ms`);
  }
}
