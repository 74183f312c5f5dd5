// Scanning, the compiler and printing, each answered from the last build where its argument is the same.
import type { Compiler, Reply } from "../compiler/index.js";
import type { StructurePrinter } from "../emit/index.js";
import { digestOf } from "../project/digest.js";
import type { Scan } from "../project/load.js";
import { RememberedAnswers } from "./answers.js";
import { keyOf, keyOfScan, Memo, type ReadyResults, type StoredResults } from "./memo.js";
import type { ScanWorkers } from "./scan-workers.js";

/** What a build leaves for the next, besides its result. */
export type Reusable = Record<"scans" | "replies" | "texts", StoredResults>;

export class MemoizedServices {
  /** What the compiler took from the disk for this build's replies, new or remembered. */
  readonly filesRead = new Set<string>();
  readonly #scans: Memo;
  readonly #replies: Memo;
  readonly #texts: Memo;

  constructor({ scans, replies, texts }: Reusable, isKept: boolean, readyScans?: ReadyResults) {
    this.#scans = new Memo(scans, isKept, readyScans);
    this.#replies = new Memo(replies, isKept);
    this.#texts = new Memo(texts, isKept);
  }

  get used(): Reusable {
    return { scans: this.#scans.used, replies: this.#replies.used, texts: this.#texts.used };
  }

  scan(scan: Scan, workers: ScanWorkers): Scan {
    return (file, text) => {
      workers.claim(file, this.#scans.earlier);
      return {
        text,
        module: this.#scans.result(
          () => keyOfScan(file, text),
          () => scan(file, text).module,
        ),
      };
    };
  }

  compiler(compiler: Compiler): Compiler {
    const observed = async <Answer extends Reply>(asked: Promise<Answer>): Promise<Answer> => {
      const reply = await asked;
      for (const file of reply.filesRead) this.filesRead.add(file);
      return reply;
    };
    const memoized =
      <Request, Answer extends Reply>(method: string, ask: (request: Request) => Promise<Answer>) =>
      (request: Request): Promise<Answer> =>
        observed(
          this.#replies.awaitedResult(
            () => keyOf([method, request]),
            () => ask(request),
          ),
        );
    const answers = new RememberedAnswers(compiler.typesAt, this.#replies);
    return {
      libraryNames: memoized("libraryNames", compiler.libraryNames),
      errors: memoized("errors", compiler.errors),
      typesAt: (request) => observed(answers.typesAt(request)),
      globals: memoized("globals", compiler.globals),
      refusals: memoized("refusals", compiler.refusals),
      subjects: memoized("subjects", compiler.subjects),
    };
  }

  printer(printer: StructurePrinter): StructurePrinter {
    return {
      print: (statements) =>
        this.#texts.result(
          () => digestOf(JSON.stringify(statements)),
          () => printer.print(statements),
        ),
    };
  }
}
