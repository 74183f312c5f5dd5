// Loads JSDoc plugins and calls their hooks. What goes wrong in one becomes a diagnostic.
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import type { Tag } from "../../doclet/index.js";
import type { Position, Problem } from "../../model/source.js";
import { Dictionary, type TagDefinition } from "./dictionary.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { pluginRunner } from "./jsdoc-modules.js";
import { findPlugins, type PluginPlace } from "./plugin-files.js";
import { causeOf, type ModuleRunner } from "../config/run-module.js";

const EVENTS = [
  "parseBegin",
  "fileBegin",
  "beforeParse",
  "jsdocCommentFound",
  "symbolFound",
  "newDoclet",
  "fileComplete",
  "parseComplete",
  "processingComplete",
] as const;
type EventName = (typeof EVENTS)[number];

interface Plugin {
  handlers?: Record<string, (event: object) => unknown>;
  defineTags?(dictionary: Dictionary): void;
  astNodeVisitor?: unknown;
}

/** JSDoc's `plugins/underscore`, for projects that no longer install JSDoc. */
const UNDERSCORE: Plugin = {
  handlers: {
    newDoclet(event) {
      const { doclet } = event as { doclet: ExplainedDoclet };
      if (doclet.name.startsWith("_")) doclet.access = "private";
    },
  },
};

export class Plugins {
  readonly dictionary = new Dictionary();
  readonly problems: Problem[] = [];
  readonly #loaded: { name: string; plugin: Plugin }[] = [];
  readonly #definers = new Map<TagDefinition, string>();
  readonly #reported = new Set<string>();
  /** Whose code is running, for what it logs. */
  #running: { name: string; at?: Position } = { name: "" };

  static async load(settings: Settings): Promise<Plugins> {
    const plugins = new Plugins();
    for (const [name, meaning] of Object.entries(settings.tags))
      plugins.dictionary.defineSynonym(meaning.replace(/^@/, ""), name.replace(/^@/, ""));
    const runner = await pluginRunner(settings, plugins.dictionary, (severity, message) => {
      const { name, at } = plugins.#running;
      plugins.problems.push(problem(`plugin-${severity}`, at, name, message));
    });
    for (const place of findPlugins(settings)) await plugins.#install(place, runner);
    plugins.emit("parseBegin", { sourcefiles: [...settings.inputs] });
    return plugins;
  }

  get isEmpty(): boolean {
    return this.#loaded.length === 0;
  }

  listensTo(name: EventName): boolean {
    return this.#loaded.some(({ plugin }) => plugin.handlers?.[name]);
  }

  emit(event: EventName, facts: object, at?: Position): void {
    for (const { name, plugin } of this.#loaded) {
      const handler = plugin.handlers?.[event];
      if (handler) this.#call(name, event, at, () => handler.call(plugin.handlers, facts));
    }
  }

  /** Runs the definition that a plugin gave a tag of the doclet's. */
  tag(doclet: ExplainedDoclet, tag: Tag, file: string): void {
    const definition = this.dictionary.definitionOf(tag);
    if (!definition) return;
    const name = this.#definers.get(definition) ?? this.#running.name;
    this.#call(name, `@${tag.written}`, { file, offset: tag.offset }, () =>
      this.dictionary.tag(doclet, tag, definition),
    );
  }

  async #install({ name, file, builtIn }: PluginPlace, runner: ModuleRunner): Promise<void> {
    this.#running = { name };
    let plugin: Plugin;
    try {
      if (builtIn === "underscore") plugin = UNDERSCORE;
      else if (file) plugin = Object(await runner.run(file));
      else throw new Error(builtIn ? "it is JSDoc's own, and JSDoc is not installed." : "it cannot be found.");
    } catch (error) {
      this.problems.push(problem("plugin-not-loaded", undefined, name, causeOf(error)));
      return;
    }
    this.#loaded.push({ name, plugin });
    if (plugin.astNodeVisitor) this.problems.push(problem("plugin-unsupported", undefined, name));
    for (const hook of Object.keys(plugin.handlers ?? {}).filter((each) => !EVENTS.includes(each as EventName)))
      this.problems.push(problem("plugin-hook-skipped", undefined, name, hook));
    this.#call(name, "defineTags", undefined, () => plugin.defineTags?.(this.dictionary));
    for (const each of this.dictionary.definitions()) if (!this.#definers.has(each)) this.#definers.set(each, name);
  }

  #call(name: string, hook: string, at: Position | undefined, run: () => unknown): void {
    this.#running = { name, at };
    const report = (cause: string): void => {
      // A fault in a plugin tends to recur at every doclet, so it is reported once.
      const key = JSON.stringify([name, hook, cause]);
      if (!this.#reported.has(key)) this.problems.push(problem("plugin-failed", at, name, hook, cause));
      this.#reported.add(key);
    };
    try {
      // JSDoc waits for no hook either, but a rejection that nobody handles would end the process.
      const result = run();
      if (result instanceof Promise) result.catch((error: unknown) => report(causeOf(error)));
    } catch (error) {
      report(causeOf(error));
    }
  }
}
