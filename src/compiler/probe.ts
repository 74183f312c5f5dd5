// Asks about library names by writing them into a file and seeing what the compiler says of each line.
import { quote, specifierName } from "../model/quoting.js";
import type { LibraryAnswer, LibraryQuestion } from "../model/project.js";

export interface ProbeFault {
  line: number;
  code: number;
  arity?: LibraryAnswer["arity"];
}

const LINES_PER_QUESTION = 4;

/** More than any type takes, so that every generic type is reported. */
const MOST_ARGUMENTS = 24;
const TOO_MANY = `<${Array.from({ length: MOST_ARGUMENTS }, () => "any").join(",")}>`;

const MISSING_MODULE = new Set([2306, 2307, 2580, 2591, 2732, 2792, 2834, 2835, 7016]);
const NOT_GENERIC = 2315;
const WRONG_COUNT = new Set([2314, 2707]);

/** A dependency may have other types for `import` than for `require`, so each format has a file of its own. */
export function probesFor(outDir: string, questions: LibraryQuestion[]): Map<string, Probe> {
  const groups = [true, false].map(
    (isEsm) =>
      [
        `${outDir}/doclet-dts.probe.d.${isEsm ? "m" : "c"}ts`,
        new Probe(questions.filter((each) => (each.isEsm ?? true) === isEsm)),
      ] as const,
  );
  return new Map(groups);
}

export class Probe {
  readonly text: string;
  /** For each question, the offset of a constant that has the type of its instances. */
  readonly instanceOffsets: number[] = [];
  /** The same for a constant of its type with no type arguments. */
  readonly defaultOffsets: number[] = [];
  /** For each question, the offset of the specifier in its import. */
  readonly specifierOffsets: number[] = [];

  constructor(readonly questions: LibraryQuestion[]) {
    let text = "";
    for (const [index, question] of questions.entries()) {
      const { statement, name } = spell(question, `$q${index}`);
      this.specifierOffsets.push(text.length + statement.length - '";'.length);
      text += `${statement}\ntype $t${index} = ${name}${TOO_MANY};\ntype $v${index} = typeof ${name};\n`;
      this.instanceOffsets.push(text.length + "declare const ".length);
      if (question.isBase) text += `declare const $i${index}: (typeof ${name})["prototype"]; `;
      this.defaultOffsets.push(text.length + "declare const ".length);
      text += question.isBase ? `declare const $d${index}: ${name};\n` : "\n";
    }
    this.text = `${text}export {};\n`;
  }

  answers(faults: ProbeFault[]): LibraryAnswer[] {
    const byLine = new Map(faults.toReversed().map((fault) => [fault.line, fault]));
    return this.questions.map((_question, index) => {
      const [imported, asType, asValue] = [0, 1, 2].map((line) => byLine.get(index * LINES_PER_QUESTION + line));
      const isNotGeneric = asType && !WRONG_COUNT.has(asType.code);
      return {
        moduleExists: ![imported, asValue].some((fault) => fault && MISSING_MODULE.has(fault.code)),
        isType: !imported && (!asType || asType.code === NOT_GENERIC || WRONG_COUNT.has(asType.code)),
        isValue: !imported && !asValue,
        arity: isNotGeneric ? [0, 0] : (asType?.arity ?? [0, MOST_ARGUMENTS]),
      };
    });
  }
}

/** The same import that the output would use. */
function spell({ path, specifier, style }: LibraryQuestion, local: string): { statement: string; name: string } {
  if (specifier === undefined) return { statement: "", name: path.join(".") };
  const from = quote(specifier);
  if (style === "inline") return { statement: "", name: [`import(${from})`, ...path].join(".") };
  const [first, ...rest] = path;
  const whole = style === "require" ? `import ${local} = require(${from});` : `import * as ${local} from ${from};`;
  return {
    statement: first === undefined ? whole : `import { ${specifierName(first)} as ${local} } from ${from};`,
    name: [local, ...rest].join("."),
  };
}
