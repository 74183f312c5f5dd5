// The scripts of package.json that build the declarations before it is packed.
import { starIn } from "../package/wildcards.js";

type Scripts = Record<string, unknown>;

/** Tools that authors run from `prepare`, and that build nothing. */
const SET_UP_TOOLS = /^(husky|patch-package|simple-git-hooks|lefthook|is-ci|true|exit|echo)$/;
/** After these, a command would run in another folder or not at all. */
const LEAVES_SHELL = new Set<string | undefined>(["cd", "pushd", "exit", "exec"]);
const WRITES_NOTHING = new Set(["--check", "--no-write", "--dry-run", "--explain", "-X"]);

/**
 * Every package manager runs `prepack`. npm and pnpm then run `prepare`, which may empty the output folder, so a
 * `prepare` that builds something needs our command too. Yarn runs no `prepare`.
 */
export function withBuildScripts(scripts: Scripts, command: string, isYarn: boolean): Scripts {
  const { prepack, prepare } = scripts;
  const inPrepare = buildsDeclarations("prepare", scripts);
  const needsPrepack = !buildsDeclarations("prepack", scripts) && (isYarn || !inPrepare);
  const needsPrepare = !inPrepare && typeof prepare === "string" && !commandsOf(prepare).every(isSetUp);
  return {
    ...scripts,
    ...(needsPrepack && { prepack: appended(prepack, command) }),
    ...(needsPrepare && { prepare: appended(prepare, command) }),
  };
}

const isSetUp = (words: string[]): boolean =>
  words.length === 0 ||
  (words[0] === "git" && words[1] === "config") ||
  SET_UP_TOOLS.test(words[words[0] === "npx" ? 1 : 0] ?? "");

/** Our command comes last, since a build that comes before may empty the folder. A comment stays at the end. */
function appended(script: unknown, command: string): string {
  const [code, comment] = splitAtComment(typeof script === "string" ? script : "");
  const before = code.replace(/(?<![\s;])[\s;]+$/, "").trim();
  const needsOwnShell = before.endsWith("&") || commandsOf(before).some(([first]) => LEAVES_SHELL.has(first));
  const enclosed = needsOwnShell ? `(${before})` : before;
  return [before ? `${enclosed} && ${command}` : command, comment].filter(Boolean).join(" ");
}

/** To the shell, a comment is a `#` that opens a word outside any quotes, and it ends with its line. */
function splitAtComment(script: string): [code: string, comment: string] {
  for (const { 0: token, index } of script.matchAll(/\\.|"(?:\\.|[^"\\])*"|'[^']*'|(?<=^|[\s;&|])#.*/g))
    if (token.startsWith("#") && !script.slice(index + token.length).trim()) return [script.slice(0, index), token];
  return [script, ""];
}

/** Each command of a script, as its words. */
export function commandsOf(script: string): string[][] {
  return splitAtComment(script)[0]
    .split(/[;&|\n]+/)
    .map((command) => command.split(/[\s"']+/).filter(Boolean));
}

const isOurCommand = (word: string): boolean => /(^|\/)doclet-dts(@.*|\.js)?$/.test(word);

/** The names of the scripts that build the declarations from a JSDoc config. */
export function scriptsWithJsdocConfig(scripts: Scripts): string[] {
  const readsConfig = (words: string[]): boolean =>
    words.some(isOurCommand) && words.some((word) => word === "-c" || word.startsWith("--configure"));
  return Object.entries(scripts).flatMap(([name, script]) =>
    typeof script === "string" && commandsOf(script).some(readsConfig) ? name : [],
  );
}

/** Whether a script builds the declarations, by itself or through other scripts. */
function buildsDeclarations(name: string, scripts: Scripts, seen = new Set<string>()): boolean {
  const script = scripts[name];
  if (typeof script !== "string" || seen.has(name)) return false;
  seen.add(name);
  return commandsOf(script).some((words) => {
    if (words.some(isOurCommand)) return !words.some((word) => WRITES_NOTHING.has(word));
    if (!words.some((word) => /^(npm|pnpm|yarn|bun|run-[sp]|npm-run-all)$/.test(word))) return false;
    const isCalled = (other: string): boolean =>
      words.some(
        (word) => word === other || (word.includes("*") && starIn(word.replace("**", "*"), other) !== undefined),
      );
    const called = Object.keys(scripts).filter(isCalled);
    return called
      .flatMap((each) => [`pre${each}`, each, `post${each}`])
      .some((each) => buildsDeclarations(each, scripts, seen));
  });
}

/** A value as one word of a script. No quoting keeps `$`, `%` or a backtick as text in every shell, so those give nothing. */
export function shellWord(value: string): string | undefined {
  if (/^[\w./,-]+$/.test(value)) return value;
  return /^[\p{L}\p{N}\p{M} _./,@+=:()-]+$/u.test(value) ? `"${value}"` : undefined;
}
