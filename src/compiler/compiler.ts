// Programs over in-memory files, in a compiler that may die or hang.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { API, Program, Snapshot, SyntheticProjectId } from "typescript/async";
import type { AsyncTransport } from "typescript/async/transport";
import { CompilerFailure, CompilerProcess } from "./process.js";

const DEFAULT_TIME_LIMIT_SECONDS = 60;
/** A compiler that is slower to answer is not waited for, until it is needed. */
const LONGEST_START_MILLISECONDS = 200;

export type VirtualFiles = Map<string, string>;

/** Opens a program of `roots`, with `files` laid over the disk. */
export type OpenProgram = (files: VirtualFiles, roots: string[], types?: string[]) => Promise<Program>;

/** Each has a program of its own, which the compiler keeps and updates. */
export type Task = "library" | "infer" | `verify ${number}`;

interface Session {
  process: CompilerProcess;
  api?: API;
  programs: Map<Task, { snapshot: Snapshot; files: VirtualFiles; shape: string }>;
}

export class Compiler {
  /** The packages of `@types` to load. */
  types: string[] = [];
  /** What its programs have taken from the disk. */
  readonly filesRead = new Set<string>();
  #session: Session;
  #hasHung = false;
  #queue: Promise<unknown> = Promise.resolve();

  /** The process starts at once, so that it is ready when it is needed. */
  constructor(readonly cwd: string) {
    this.#session = { process: new CompilerProcess(cwd), programs: new Map() };
  }

  /** Has it parse the platform's declarations, as `folder` sees them, while we read the sources. */
  async warmUp(folder: string): Promise<void> {
    if (this.#session.programs.size > 0) return;
    await this.prepare("library", new Map([[`${folder}/doclet-dts.start.d.ts`, '/// <reference types="node" />']]), []);
  }

  /** Has it parse what a task is likely to need. It resolves once the compiler has the request. */
  async prepare(task: Task, files: VirtualFiles, types: string[]): Promise<void> {
    const sent = this.#session.process.whenSent("createSnapshot");
    this.#queue = this.run(task, async () => {
      const program = await this.#open(task, files, [...files.keys()].sort(), types);
      // Any question has it bind the files, which all later programs then share.
      await program.getProject().checker.getAnyType();
    }).catch(() => {});
    await Promise.race([sent, this.#queue, sleep(LONGEST_START_MILLISECONDS, undefined, { ref: false })]);
  }

  /** Lets a preparation take its next step, after a stage has blocked the event loop. */
  async catchUp(): Promise<void> {
    await setImmediate();
    await setImmediate();
  }

  /** Runs one piece of work within the time limit. It rejects only with a `CompilerFailure`. */
  async run<T>(task: Task, work: (open: OpenProgram) => Promise<T>): Promise<T> {
    await this.#queue;
    // A crash may be that task's alone, so the next gets a new process. A hang would cost the whole limit again.
    if (this.#session.process.hasFailed && !this.#hasHung)
      this.#session = { process: new CompilerProcess(this.cwd), programs: new Map() };
    const { process: compiler } = this.#session;
    const seconds = Number(process.env.DOCLET_DTS_COMPILER_TIMEOUT) || DEFAULT_TIME_LIMIT_SECONDS;
    const timer = setTimeout(() => {
      this.#hasHung = true;
      void compiler.stop(`did not answer within ${seconds} s`);
    }, seconds * 1000);
    try {
      return await work(async (files, roots, types = this.types) => {
        const program = await this.#open(task, files, roots, types);
        for (const file of await program.getSourceFileNames()) if (!files.has(file)) this.filesRead.add(file);
        return program;
      });
    } catch (error) {
      if (error instanceof CompilerFailure) throw error;
      const cause = `failed (${String((error as Error).message).split("\n", 1)[0]})`;
      await compiler.stop(cause);
      throw new CompilerFailure(cause, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    this.#hasHung = true;
    await this.#session.process.stop("was closed");
  }

  async #open(task: Task, files: VirtualFiles, rootFiles: string[], types: string[]): Promise<Program> {
    const [{ API, JsxEmit, ModuleDetectionKind, ModuleKind, ScriptTarget }, { createFileSystemLayer }] =
      await Promise.all([import("typescript/async"), import("typescript/fs")]);
    const session = this.#session;
    session.api ??= new API({ transport: transportOver(session.process) });
    const compilerOptions = {
      strict: true,
      noEmit: true,
      allowJs: rootFiles.some((file) => /\.[cm]?jsx?$/.test(file)),
      resolveJsonModule: true,
      jsx: JsxEmit.Preserve,
      module: ModuleKind.NodeNext,
      moduleDetection: ModuleDetectionKind.Force,
      target: ScriptTarget.ESNext,
      types,
    };
    const shape = JSON.stringify([rootFiles, types]);
    const previous = session.programs.get(task);
    // A file cannot be taken back without hiding the disk's, so a program that loses one starts anew.
    const base = previous && [...previous.files.keys()].every((path) => files.has(path)) ? previous : undefined;
    const changed = [...files].filter(([path, text]) => base?.files.get(path) !== text);
    if (base?.shape === shape && changed.length === 0) return base.snapshot.getProjects()[0]!.program;

    const fileSystem = createFileSystemLayer(changed);
    // Reconfigured, since the compiler panics if a request both removes a program and creates one.
    const id = base?.snapshot.getProjects()[0]!.id as SyntheticProjectId;
    const reconfigurePrograms = base?.shape === shape ? [] : [{ id, rootFiles, compilerOptions }];
    const snapshot = await (base
      ? base.snapshot.update({ fileSystem, reconfigurePrograms, ensurePrograms: true })
      : session.api.createSnapshot({ fileSystem, createPrograms: [{ rootFiles, compilerOptions }] }));
    session.programs.set(task, { snapshot, files: new Map(files), shape });
    // Only now, so that the files that both have are not parsed again.
    await previous?.snapshot.dispose();
    return snapshot.getProjects()[0]!.program;
  }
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
      return { ...sizes, value: new Uint8Array(Buffer.from(reply?.data ?? "", "base64")) };
    },
    close: () => {},
  };
}
