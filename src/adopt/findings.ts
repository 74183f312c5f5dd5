// What is not adopted, and why.
import type { ts } from "ts-morph";

export interface Finding {
  /** In the old declarations. */
  node: ts.Node;
  name: string;
  /** Ends the sentence "It is not adopted, since …". */
  reason: string;
}

export const REASONS = {
  absent: "the code does not have it",
  hidden: "the sources mark it private; if consumers may use it, remove the mark and adopt again",
  noBase: "the class does not extend it",
  noSource: "no source of that path is built",
  unknownName: (name: string) => `it names ${name}, which is not declared or not installed`,
  otherPackage: "it adds to another package, which takes a .d.ts file of your own",
};
