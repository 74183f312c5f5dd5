// Programs over in-memory files, in a compiler that may die or hang.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { API, Program, Snapshot, SyntheticProjectId } from "#typescript/async";
import type { AsyncTransport } from "#typescript/async/transport";
import { directiveValue } from "../model/quoting.js";
import { CompilerFailure, CompilerProcess } from "./process.js";
import type { ProgramRequest, Reply, Unwritten, VirtualFiles } from "./requests.js";
import { isDom } from "./standard-libraries.js";

const DEFAULT_TIME_LIMIT_SECONDS = 60;
/** A compiler that is slower to answer is not waited for, until it is needed. */
const LONGEST_START_MILLISECONDS = 200;
/** From here on, the compiler's memory counts for more than its time. */
const MANY_INPUTS = 600;

/** CommonJS, since tsc resolves its `types` option by those rules. */
const TYPES_FILE = "doclet-dts.types.d.cts";

/** A symbol of any meaning: `SymbolFlags.Value | Type | Namespace | Alias`. */
export const ANY_MEANING = 111551 | 788968 | 1920 | 2097152;

export type OpenProgram = (request: ProgramRequest) => Promise<Program>;

/** Each task has a program of its own, which the compiler keeps and updates. */
export type Task = "library" | "infer" | "uses" | `verify ${number}`;

interface Connection {
  process: CompilerProcess;
  api?: API;
  programs: Map<Task, { snapshot: Snapshot; files: VirtualFiles; shape: string }>;
}

/** Lets a warm-up take its next step, after a stage has blocked the event loop. */
export async function letWarmUpProceed(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

export class Programs {
  #connection?: Connection;
  #mayRestart = true;
  #isLarge = false;
  #warmedUp?: Promise<unknown>;

  constructor(
    readonly cwd: string,
    readonly unwritten: Unwritten = { files: new Map(), links: {} },
  ) {}

  /** Resolves once the compiler has the request, without waiting for its work. */
  async warmUp(folder: string, inputCount: number): Promise<void> {
    this.#isLarge ||= inputCount >= MANY_INPUTS;
    if (this.#connection) return;
    const root = `${folder}/doclet-dts.start.d.ts`;
    const connection = this.#connect();
    const sent = connection.process.whenSent("createSnapshot");
    this.#warmedUp = this.run("library", async () => {
      const files = new Map([[root, '/// <reference types="node" />']]);
      const environment = { folder, types: [], files: new Map(), links: {} };
      const program = await openProgram(connection, "library", { files, roots: [root], environment }, this.unwritten);
      // To answer, the compiler indexes the large files that declare this name. All later programs share those.
      await program.getProject().checker.resolveName("Event", ANY_MEANING);
      return {};
    }).catch(() => {});
    await Promise.race([sent, this.#warmedUp, sleep(LONGEST_START_MILLISECONDS, undefined, { ref: false })]);
  }

  /** Runs one piece of work within the time limit, which the work may turn into a limit between two replies. It rejects only with a `CompilerFailure`. */
  async run<T extends object>(
    task: Task,
    work: (open: OpenProgram, expectProgress: (seconds: number) => void) => Promise<T>,
  ): Promise<T & Reply> {
    await this.#warmedUp;
    const connection = this.#connect();
    const { process: compiler } = connection;
    const seconds = Number(process.env.DOCLET_DTS_COMPILER_TIMEOUT) || DEFAULT_TIME_LIMIT_SECONDS;
    let timer = setTimeout(() => void compiler.stop(`did not answer within ${seconds} s`), seconds * 1000);
    const expectProgress = (wanted: number): void => {
      const limit = Math.min(wanted, seconds);
      clearTimeout(timer);
      timer = setTimeout(() => void compiler.stop(`did not answer within ${limit} s`), limit * 1000);
      compiler.onReply = () => timer.refresh();
    };
    const filesRead = new Set<string>();
    try {
      const result = await work(async (request) => {
        const program = await openProgram(connection, task, request, this.unwritten);
        for (const file of await program.getSourceFileNames())
          if (!request.files.has(file) && !request.environment.files.has(file) && !file.endsWith(TYPES_FILE))
            filesRead.add(file);
        return program;
      }, expectProgress);
      return { ...result, filesRead: [...filesRead] };
    } catch (error) {
      if (error instanceof CompilerFailure) throw error;
      const cause = `failed (${String((error as Error).message).split("\n", 1)[0]})`;
      await compiler.stop(cause);
      throw new CompilerFailure(cause, { cause: error });
    } finally {
      compiler.onReply = undefined;
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    this.#mayRestart = false;
    await this.#connection?.process.stop("was closed");
  }

  /** A crash may be one task's alone, so the next gets a new process. */
  #connect(): Connection {
    if (this.#connection?.process.hasFailed && this.#mayRestart) this.#connection = undefined;
    return (this.#connection ??= { process: new CompilerProcess(this.cwd, this.#isLarge), programs: new Map() });
  }
}

async function openProgram(
  connection: Connection,
  task: Task,
  request: ProgramRequest,
  unwritten: Unwritten,
): Promise<Program> {
  const { types, typeRoots, customConditions, lib, isBundled, links, folder } = request.environment;
  const around = new Map(request.environment.files);
  // As directives, since the option would be resolved from the compiler's folder, and a workspace shares one compiler.
  const directives = types
    .flatMap((name) => directiveValue(name) ?? [])
    .map((name) => `/// <reference types=${name} />`);
  around.set(`${folder}/${TYPES_FILE}`, directives.join("\n"));
  const files = new Map([...unwritten.files, ...around, ...request.files]);
  const rootFiles = [...around.keys(), ...request.roots];
  const [{ API, JsxEmit, ModuleDetectionKind, ModuleKind, ScriptTarget }, { createFileSystemLayer }] =
    await Promise.all([import("#typescript/async"), import("#typescript/fs")]);
  connection.api ??= new API({ transport: transportOver(connection.process) });
  const compilerOptions = {
    strict: !request.isLenient,
    noEmit: true,
    allowJs: rootFiles.some((file) => /\.[cm]?jsx?$/.test(file)),
    resolveJsonModule: true,
    jsx: JsxEmit.Preserve,
    module: isBundled ? ModuleKind.Preserve : ModuleKind.NodeNext,
    moduleDetection: ModuleDetectionKind.Force,
    target: ScriptTarget.ESNext,
    // The language is always the newest, since code often uses more of it than an unchecked `lib` admits.
    lib: lib && !lib.some(isDom) ? ["lib.esnext.d.ts"] : undefined,
    types: [],
    typeRoots,
    customConditions,
  };
  const shape = JSON.stringify([rootFiles, compilerOptions, links]);
  const previous = connection.programs.get(task);
  // A file cannot be taken back without hiding the disk's, so a program that loses one starts anew.
  const base = previous && [...previous.files.keys()].every((path) => files.has(path)) ? previous : undefined;
  const changed = [...files].filter(([path, text]) => base?.files.get(path) !== text);
  if (base?.shape === shape && changed.length === 0) return base.snapshot.getProjects()[0]!.program;

  const fileSystem = createFileSystemLayer(changed, {
    symlinks: Object.fromEntries([
      ...Object.entries(links).map(([path, target]) => [path, { target, host: true }]),
      ...Object.entries(unwritten.links).map(([path, target]) => [path, { target }]),
    ]),
  });
  // Reconfigured, since the compiler panics if a request both removes a program and creates one.
  const id = base?.snapshot.getProjects()[0]!.id as SyntheticProjectId;
  const reconfigurePrograms = base?.shape === shape ? [] : [{ id, rootFiles, compilerOptions }];
  const snapshot = await (base
    ? base.snapshot.update({ fileSystem, reconfigurePrograms, ensurePrograms: true })
    : connection.api.createSnapshot({ fileSystem, createPrograms: [{ rootFiles, compilerOptions }] }));
  connection.programs.set(task, { snapshot, files, shape });
  // Only now, so that the files that both have are not parsed again.
  await previous?.snapshot.dispose();
  return snapshot.getProjects()[0]!.program;
}

function transportOver(process: CompilerProcess): AsyncTransport {
  const sizes = { bytesSent: 0, bytesReceived: 0 };
  return {
    request: async (method, payload) => ({
      ...sizes,
      value: JSON.stringify((await process.request(method, payload)) ?? null),
    }),
    async requestBinary(method, payload) {
      const reply = (await process.request(method, Buffer.from(payload).toString())) as { data?: string } | null;
      const { buffer, byteOffset, length } = Buffer.from(reply?.data ?? "", "base64");
      return { ...sizes, value: new Uint8Array(buffer, byteOffset, length) };
    },
    close: () => {},
  };
}
