// Makes up functions from guards, defaults, shifts, callbacks and helpers, and runs them. Each call that the
// declarations accept beyond the written signature must work, and give the declared result.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { build } from "../../dist/index.js";
import { functionSource, HELPERS, madeUpFunction, OTHER_VALUES, TYPES } from "./functions.js";

const TSC = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));
/** The values of `mode`, a variable that the functions branch on and that no declaration knows. */
const MODES = [0, 1];

/** Builds `count` functions in `cwd`. Returns how many other calls were accepted, and the false ones among them. */
export async function tryCalls(cwd, seed, count) {
  const made = fc.sample(madeUpFunction, { seed, numRuns: count });
  const sources = made.map((each, index) => functionSource(`f${index}`, each));
  const calls = made.flatMap((each, index) => otherCalls(each, `f${index}`, sources[index]));

  mkdirSync(join(cwd, "src"), { recursive: true });
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "src/made.js"), `${HELPERS}\n${sources.join("\n")}`);
  const { ok, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types", cache: false });
  if (!ok) throw new Error(JSON.stringify(diagnostics));

  // Two lines a call: the call, and a check that each result it really gives is of the declared type.
  const lines = calls.flatMap(({ name, args, results }, index) => [
    `const result${index} = m.${name}(${args});`,
    `[${results.map(typed)}] satisfies (typeof result${index})[];`,
  ]);
  const refused = linesWithErrors(cwd, `${lines.join("\n")}\nimport * as m from "./types/made.js";`);
  const accepted = calls
    .map((call, index) => ({ ...call, line: 2 * index + 1 }))
    .filter(({ line }) => !refused.has(line));
  const faults = accepted.flatMap(({ name, args, source, results, failure, line }) => {
    const fault = failure ?? (refused.has(line + 1) ? `gives ${results.map(typed)}` : undefined);
    return fault ? `${name}(${args}) compiles, but ${fault}:\n${source}` : [];
  });
  const countShorter = (list) => list.filter(({ isShorter }) => isShorter).length;
  const shorter = { accepted: countShorter(accepted), refused: countShorter(calls) - countShorter(accepted) };
  return { accepted: accepted.length, shorter, faults };
}

/** The calls that leave out the last arguments, one in the middle, or a key, or that give another kind of value. None if a whole call does not work. */
function otherCalls({ parameters, sortsKinds }, name, source) {
  const run = runnerOf(name, source);
  const whole = parameters.map(({ type }) => TYPES[type].sample);
  const { failure, results } = run(whole);
  if (failure || !results.every((result) => typeof result === "string")) return [];
  const shorter = parameters.flatMap(({ type }, at) => [
    whole.slice(0, at),
    // A call that moves an argument to a parameter with no type is a wrong one, which no type could refuse.
    ...(parameters.every(({ isTyped }) => isTyped) ? [whole.toSpliced(at, 1)] : []),
    ...(parameters[at].isTyped ? (TYPES[type].partials ?? []) : []).map((partial) => whole.with(at, partial)),
  ]);
  const ofOtherKinds = parameters.flatMap(({ type, isTyped }, at) =>
    sortsKinds && isTyped && type !== "options"
      ? OTHER_VALUES.flatMap((value) => [whole.with(at, value), [...whole.slice(0, at), value]])
      : [],
  );
  const ofShorter = new Set(shorter.map(String));
  const all = new Set([...ofShorter, ...ofOtherKinds.map(String)]);
  return [...all].map((args) => ({ name, args, source, isShorter: ofShorter.has(args), ...run([args]) }));
}

function runnerOf(name, source) {
  const code = `${HELPERS}\n${source.replace("export ", "")}`;
  return (args) => {
    const results = [];
    for (const mode of MODES) {
      try {
        results.push(new Function("console", `${code}\nmode = ${mode}; return ${name}(${args});`)({ error: refuse }));
      } catch (error) {
        return { results: [], failure: `throws ${error}` };
      }
    }
    const nonsense = results.find((result) => typeof result === "string" && /undefined|NaN/.test(result));
    return { results, failure: nonsense && `gives "${nonsense}"` };
  };
}

function refuse(message) {
  throw new Error(message);
}

const typed = (value) => JSON.stringify(value) ?? "undefined";

function linesWithErrors(cwd, consumer) {
  writeFileSync(join(cwd, "use.ts"), consumer);
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--types", "", "--pretty", "false", "--ignoreConfig"];
  const { stdout, stderr } = spawnSync(process.execPath, [TSC, ...flags, "use.ts"], { cwd, encoding: "utf8" });
  const others = `${stdout}${stderr}`.split("\n").filter((line) => /^\S/.test(line) && !line.startsWith("use.ts("));
  if (others.length > 0) throw new Error(others.join("\n"));
  return new Set([...stdout.matchAll(/^use\.ts\((\d+),/gm)].map(([, line]) => Number(line)));
}
