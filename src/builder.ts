import { Compiler } from "./check/compiler.js";
import type { Settings } from "./config/resolve.js";
import type { Generated } from "./generate.js";

/** Told when a stage of the build starts. */
export type StageListener = (stage: string) => void;

/** Generates declarations, once or many times. Between builds it keeps the compiler and what has not changed. */
export class Builder {
  #compiler?: Compiler;

  async generate(settings: Settings, onStage: StageListener = () => {}): Promise<Generated> {
    // The compiler starts while the stages are loaded.
    this.#compiler ??= new Compiler(settings.cwd, []);
    onStage("load");
    const { generate } = await import("./generate.js");
    return generate(settings, this.#compiler, onStage);
  }

  async close(): Promise<void> {
    await this.#compiler?.close();
  }
}
