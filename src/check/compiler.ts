// Programs over in-memory files, in a compiler that may die or hang.
import type { API, Program, Snapshot, SyntheticProjectId } from "typescript/async";
import type { AsyncTransport } from "typescript/async/transport";
import { CompilerFailure, CompilerProcess } from "./process.js";

const DEFAULT_TIME_LIMIT_SECONDS = 60;

export type VirtualFiles = Map<string, string>;

/** Opens a program of `roots`, with `files` laid over the disk. */
export type OpenProgram = (files: VirtualFiles, roots: string[], types?: string[]) => Promise<Program>;

export class Compiler {
  #process: CompilerProcess;
  #api?: API;
  /** Kept so that the compiler reuses the files that it has parsed. */
  #snapshot?: Snapshot;
  #sent: VirtualFiles = new Map();
  #hasHung = false;

  /** The process starts at once, so that it is ready when it is needed. `types` are the packages of `@types` to load. */
  constructor(
    readonly cwd: string,
    public types: string[],
  ) {
    this.#process = new CompilerProcess(cwd);
  }

  /** Runs one piece of work within the time limit. It rejects only with a `CompilerFailure`. */
  async run<T>(work: (open: OpenProgram) => Promise<T>): Promise<T> {
    // A crash may be that task's alone, so the next gets a new process. A hang would cost the whole limit again.
    if (this.#process.hasFailed && !this.#hasHung) {
      [this.#process, this.#api, this.#snapshot, this.#sent] = [
        new CompilerProcess(this.cwd),
        undefined,
        undefined,
        new Map(),
      ];
    }
    const seconds = Number(process.env.DOCLET_DTS_COMPILER_TIMEOUT) || DEFAULT_TIME_LIMIT_SECONDS;
    const timer = setTimeout(() => {
      this.#hasHung = true;
      void this.#process.stop(`did not answer within ${seconds} s`);
    }, seconds * 1000);
    try {
      return await work((files, roots, types) => this.#open(files, roots, types ?? this.types));
    } catch (error) {
      if (error instanceof CompilerFailure) throw error;
      const cause = `failed (${String((error as Error).message).split("\n", 1)[0]})`;
      await this.#process.stop(cause);
      throw new CompilerFailure(cause, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  close(): Promise<void> {
    return this.#process.stop("was closed");
  }

  async #open(files: VirtualFiles, rootFiles: string[], types: string[]): Promise<Program> {
    const [{ API, JsxEmit, ModuleDetectionKind, ModuleKind, ScriptTarget }, { createFileSystemLayer }] =
      await Promise.all([import("typescript/async"), import("typescript/fs")]);
    this.#api ??= new API({ transport: transportOver(this.#process) });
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
    const changed = [...files].filter(([path, text]) => this.#sent.get(path) !== text);
    for (const [path, text] of changed) this.#sent.set(path, text);
    const previous = this.#snapshot;
    const fileSystem = createFileSystemLayer(changed);
    // One program, reconfigured: the compiler panics if a request both removes a program and creates one.
    const id = previous?.getProjects()[0]?.id as SyntheticProjectId;
    this.#snapshot = await (previous
      ? previous.update({ fileSystem, reconfigurePrograms: [{ id, rootFiles, compilerOptions }], ensurePrograms: true })
      : this.#api.createSnapshot({ fileSystem, createPrograms: [{ rootFiles, compilerOptions }] }));
    await previous?.dispose();
    return this.#snapshot.getProjects()[0]!.program;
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
