// TypeScript 7's process. We start it ourselves, since its own client can neither stop it nor keep its panics off our
// standard error.
import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Position } from "../model/source.js";
import type { TypeQuestion } from "./requests.js";

/** The compiler is gone, and `message` completes the sentence "The TypeScript compiler …". */
export class CompilerFailure extends Error {
  /** What it was answering, if that is known. */
  question?: TypeQuestion;
  /** The place in a source that the question is about. */
  at?: Position;
}

interface Reply {
  id?: number;
  result?: unknown;
  error?: { message: string };
}

function executable(): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  return join(folder, "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
}

/**
 * Kills the compiler once this process is gone, however it went: a signal runs none of our code, and a busy compiler
 * does not see its input close. Windows ends a process's children by itself.
 */
function watchdogFor({ pid }: ChildProcess): ChildProcess | undefined {
  if (pid === undefined || process.platform === "win32") return undefined;
  const script = `trap "" INT TERM HUP; read _; kill -9 ${pid}`;
  // Where there is no shell, the compiler ends after its current request.
  return spawn("/bin/sh", ["-c", script], { stdio: ["pipe", "ignore", "ignore"] }).on("error", () => {});
}

/** JSON-RPC with the compiler, over its standard input and output. */
export class CompilerProcess {
  onReply?: () => void;
  #child?: ChildProcessWithoutNullStreams;
  #watchdog?: ChildProcess;
  #failure?: CompilerFailure;
  #ended: Promise<unknown> = Promise.resolve();
  #chunks: Buffer[] = [];
  #size = 0;
  #needed = 0;
  #nextId = 1;
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  readonly #onSent = new Map<string, () => void>();

  constructor(cwd: string, isLarge: boolean) {
    const isCaseSensitive = process.platform !== "win32" && process.platform !== "darwin";
    const unavailable = `is not available on ${process.platform}-${process.arch}`;
    try {
      const args = ["--api", "--async", "--cwd", cwd, `--useCaseSensitiveFileNames=${isCaseSensitive}`];
      // How far Go's heap grows between collections. Collecting often doubles the time of a short run.
      const env = { GOGC: isLarge ? "50" : "200", ...process.env };
      this.#child = spawn(process.env.DOCLET_DTS_COMPILER ?? executable(), args, { env, windowsHide: true });
    } catch {
      this.#failure = new CompilerFailure(unavailable);
      return;
    }
    const child = this.#child;
    this.#watchdog = watchdogFor(child);
    this.#ended = new Promise((resolve) => child.on("error", resolve).on("exit", resolve));
    child.on("error", () => this.stop(unavailable));
    child.on("exit", (code, signal) => this.stop(`stopped unexpectedly (${signal ?? `exit status ${code}`})`));
    child.stdin.on("error", () => {}); // Its end is reported by "exit".
    child.stderr.resume();
    child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** `params` is JSON already. */
  request(method: string, params: string): Promise<unknown> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = this.#nextId++;
    const body = Buffer.from(
      `{"jsonrpc":"2.0","id":${id},"method":${JSON.stringify(method)},"params":${params || "null"}}`,
    );
    this.#child!.stdin.write(
      Buffer.concat([Buffer.from(`Content-Length: ${body.length}\r\n\r\n`), body]),
      this.#onSent.get(method),
    );
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** Until then it needs our event loop, which a stage would block. */
  whenSent(method: string): Promise<void> {
    return new Promise((resolve) => this.#onSent.set(method, () => resolve()));
  }

  /** Ends the process, and fails what is waiting for it with `cause`. */
  async stop(cause: string): Promise<void> {
    this.#failure ??= new CompilerFailure(cause);
    for (const { reject } of this.#waiting.values()) reject(this.#failure);
    this.#waiting.clear();
    this.#child?.kill("SIGKILL");
    this.#watchdog?.kill("SIGKILL");
    await this.#ended;
    for (const stream of [this.#child?.stdin, this.#child?.stdout, this.#child?.stderr]) stream?.destroy();
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    while (this.#size > 0 && this.#size >= this.#needed) {
      const bytes = this.#chunks.length === 1 ? this.#chunks[0]! : Buffer.concat(this.#chunks);
      this.#chunks = [bytes];
      const start = bytes.indexOf("\r\n\r\n") + 4;
      if (start < 4) return;
      this.#needed = start + Number(/Content-Length: (\d+)/i.exec(bytes.toString("latin1", 0, start))?.[1] ?? 0);
      if (bytes.length < this.#needed) return;
      this.#answer(bytes.toString("utf8", start, this.#needed));
      this.#chunks = [bytes.subarray(this.#needed)];
      this.#size -= this.#needed;
      this.#needed = 0;
    }
  }

  #answer(body: string): void {
    let reply: Reply;
    try {
      reply = JSON.parse(body) as Reply;
    } catch {
      void this.stop("gave an answer that cannot be read");
      return;
    }
    this.onReply?.();
    const waiting = this.#waiting.get(reply.id ?? 0);
    this.#waiting.delete(reply.id ?? 0);
    if (reply.error) waiting?.reject(new Error(reply.error.message));
    else waiting?.resolve(reply.result);
  }
}
