import type { ts } from "ts-morph";
import type { Range } from "../../model/source.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import type { BodyFacts } from "./facts.js";
import { readBody } from "./read-body.js";

export type { BodyFacts, MemberChange, Setting } from "./facts.js";

/** The function bodies of one file. Each is read when it is first asked about, and only then. */
export class Bodies {
  readonly #facts = new Map<FunctionCode, BodyFacts>();
  readonly #nodes = new Map<Range, ts.Node>();

  constructor(readonly source: ts.SourceFile) {}

  factsOf(code: FunctionCode): BodyFacts {
    let facts = this.#facts.get(code);
    if (!facts) this.#facts.set(code, (facts = readBody(code, (node) => this.rangeOf(node))));
    return facts;
  }

  /** The code that a range in these facts stands for. */
  nodeAt<Node extends ts.Node = ts.Expression>(range: Range): Node {
    return this.#nodes.get(range) as Node;
  }

  rangeOf(node: ts.Node): Range {
    const range = { start: node.getStart(this.source), end: node.end };
    this.#nodes.set(range, node);
    return range;
  }
}
