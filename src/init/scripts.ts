// The scripts of package.json that build the declarations before it is packed.
import { commandsOf, isOurBuild, isSetUp, type Scripts, splitAtComment, stepsOf } from "../package/scripts.js";

/** After these, a command would run in another folder or not at all. */
const LEAVES_SHELL = new Set<string | undefined>(["cd", "pushd", "exit", "exec"]);

/**
 * Every package manager runs `prepack`. npm and pnpm then run `prepare`, which may empty the output folder, so a
 * `prepare` that builds something needs our command too. Yarn runs no `prepare`.
 */
export function withBuildScripts(scripts: Scripts, command: string, isYarn: boolean): Scripts {
  const { prepack, prepare } = scripts;
  const inPrepare = buildsDeclarations("prepare", scripts);
  const needsPrepack = !buildsDeclarations("prepack", scripts) && (isYarn || !inPrepare);
  // `prepare` also runs in an install without the devDependencies, where our command is missing.
  const needsPrepare = !inPrepare && !stepsOf("prepare", scripts).every(isSetUp);
  return {
    ...scripts,
    ...(needsPrepack && { prepack: appended(prepack, command) }),
    ...(needsPrepare && { prepare: appended(prepare, command) }),
  };
}

/** Our command comes last, since a build that comes before may empty the folder. A comment stays at the end. */
export function appended(script: unknown, command: string): string {
  const [code, comment] = splitAtComment(typeof script === "string" ? script : "");
  const before = code.replace(/(?<![\s;])[\s;]+$/, "").trim();
  const needsOwnShell = before.endsWith("&") || commandsOf(before).some(([first]) => LEAVES_SHELL.has(first));
  const enclosed = needsOwnShell ? `(${before})` : before;
  return [before ? `${enclosed} && ${command}` : command, comment].filter(Boolean).join(" ");
}

/** Whether a script builds the declarations, by itself or through other scripts. */
const buildsDeclarations = (name: string, scripts: Scripts): boolean => stepsOf(name, scripts).some(isOurBuild);

/** A value as one word of a script. No quoting keeps `$`, `%` or a backtick as text in every shell, so those give nothing. */
export function shellWord(value: string): string | undefined {
  if (/^[\w./,-]+$/.test(value)) return value;
  return /^[\p{L}\p{N}\p{M} _./,@+=:()*-]+$/u.test(value) ? `"${value}"` : undefined;
}
