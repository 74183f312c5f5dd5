// npm run fuzz -- [--minutes 10] [--seed N] [--builds | --edits | --files | --calls]
// Tries the properties on random input in a worker, so that a hang can be told from slow progress.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import fc from "fast-check";

const HANG_SECONDS = 30;
const ROUND = 200;
const BUILDS_PER_PROJECT = 25;
const EDIT_OPTIONS = [{}, { formats: ["esm", "cjs"] }, { maps: true }, { private: true }];

if (isMainThread) supervise();
else await work(workerData);

function supervise() {
  const { values } = parseArgs({
    options: {
      minutes: { type: "string", default: "10" },
      seed: { type: "string" },
      builds: { type: "boolean" },
      edits: { type: "boolean" },
      files: { type: "boolean" },
      calls: { type: "boolean" },
    },
  });
  const [minutes, seed] = [Number(values.minutes), Number(values.seed ?? Date.now() % 1e9)];
  if (!(minutes > 0) || !Number.isInteger(seed)) throw new Error("--minutes and --seed take numbers.");
  console.log(`Fuzzing for ${minutes} minutes from seed ${seed}.`);

  const worker = new Worker(new URL(import.meta.url), { workerData: { ...values, minutes, seed } });
  let [inputs, failures, current] = [0, 0, ""];
  const fail = (text) => {
    failures++;
    console.error(`\n${text}`);
  };
  const watchdog = setTimeout(() => {
    fail(`No answer for ${HANG_SECONDS} s on: ${current}`);
    void worker.terminate();
  }, HANG_SECONDS * 1000);
  worker.on("message", ({ trying, count = 1, failure }) => {
    watchdog.refresh();
    if (failure) return fail(failure);
    current = trying;
    inputs += count;
  });
  worker.on("error", (error) => fail(`${error.stack}\non: ${current}`));
  worker.on("exit", () => {
    clearTimeout(watchdog);
    console.log(`Inputs: ${inputs}. Failures: ${failures}.`);
    process.exitCode = failures ? 1 : 0;
  });
}

async function work({ minutes, seed: first, builds, edits, files, calls }) {
  const { PROPERTIES } = await import("./properties.js");
  const end = Date.now() + minutes * 60_000;
  for (let seed = first; Date.now() < end; seed++) {
    if (builds) await tryBuild(seed);
    else if (edits) await tryEdits(seed);
    else if (files) await tryChanges(seed);
    else if (calls) await tryMadeUpCalls(seed);
    else for (const [title, property] of Object.entries(PROPERTIES)) tryProperty(title, property, seed);
  }
}

function tryProperty(title, { input, check }, seed) {
  const announced = (value) => {
    parentPort.postMessage({ trying: `seed ${seed}, ${JSON.stringify(value)}` });
    check(value);
  };
  const { failed, counterexample, errorInstance } = fc.check(fc.property(input, announced), { seed, numRuns: ROUND });
  if (!failed) return;
  parentPort.postMessage({
    failure: `Seed ${seed}: ${title}\n${JSON.stringify(counterexample[0])}\n${errorInstance.stack}`,
  });
}

/** A build verifies its own output, so one with no error compiles. */
async function tryBuild(seed) {
  const { build } = await import("../../dist/index.js");
  const { files, options } = await (seed % 4 === 0 ? madeUpProject(seed) : damagedPage(seed));
  const cwd = scratchProject();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  parentPort.postMessage({ trying: `seed ${seed}, the project in ${cwd}`, count: Object.keys(files).length });
  const faults = await build({ cwd, inputs: ["src"], write: false, cache: false, ...options }).then(
    ({ diagnostics }) =>
      diagnostics
        .filter(({ severity, code }) => severity === "error" || code === "compiler-failed")
        .map(({ file, line, message }) => `${file}:${line}: ${message}`),
    (error) => [error.stack],
  );
  if (faults.length) parentPort.postMessage({ failure: `Seed ${seed}: the project in ${cwd}\n${faults.join("\n")}` });
  else rmSync(cwd, { recursive: true });
}

async function madeUpProject(seed) {
  const { damagedSource } = await import("./comments.js");
  const sources = fc.sample(damagedSource, { seed, numRuns: ROUND });
  return { files: Object.fromEntries(sources.map((source, index) => [`src/${index}.js`, source])) };
}

/** The scenarios have every form of code that a build reads, so a new form is fuzzed as soon as it has one. */
async function damagedPage(seed) {
  const [{ withDamagedComments }, { parsePage }] = await Promise.all([
    import("./comments.js"),
    import("../support/scenario-page.js"),
  ]);
  const folder = new URL("../behaviour/", import.meta.url);
  const pages = readdirSync(folder).filter((name) => name !== "README.md");
  const [page] = fc.sample(fc.constantFrom(...pages), { seed, numRuns: 1, unbiased: true });
  const { type, options, scenarios } = parsePage(readFileSync(new URL(page, folder), "utf8"));
  const sources = withDamagedComments(Object.assign({}, ...scenarios.map((each) => each.sources)), seed);
  return { files: { "package.json": JSON.stringify({ name: "sample", type }), ...sources }, options };
}

async function tryMadeUpCalls(seed) {
  const { tryCalls } = await import("./calls.js");
  const cwd = scratchProject();
  const { accepted, faults } = await tryCalls(cwd, seed, 3 * ROUND);
  parentPort.postMessage({ trying: `seed ${seed + 1}`, count: accepted });
  for (const fault of faults) parentPort.postMessage({ failure: `Seed ${seed}: ${fault}` });
  rmSync(cwd, { recursive: true });
}

async function tryEdits(seed) {
  const [{ randomEdits }, { DEPENDENT_SOURCES }] = await Promise.all([
    import("./edits.js"),
    import("./dependent-sources.js"),
  ]);
  const cwd = scratchProject();
  for (const [name, text] of Object.entries(DEPENDENT_SOURCES)) writeFileSync(join(cwd, "src", name), text);
  const options = { cwd, ...EDIT_OPTIONS[seed % EDIT_OPTIONS.length] };
  for await (const { title, difference } of randomEdits(options, seed, ROUND)) {
    parentPort.postMessage({ trying: `seed ${seed}, after ${title}` });
    if (!difference) continue;
    parentPort.postMessage({ failure: `Seed ${seed}: a rebuild differs from a cold build after ${title}` });
    break;
  }
  rmSync(cwd, { recursive: true });
}

async function tryChanges(seed) {
  const { randomChanges } = await import("./project-changes.js");
  const cwd = scratchProject();
  const history = [];
  for await (const { title, faults } of randomChanges(cwd, seed, BUILDS_PER_PROJECT)) {
    parentPort.postMessage({ trying: `seed ${seed}, after ${title}` });
    history.push(title);
    if (faults.length === 0) continue;
    const failure = [`Seed ${seed}: the project in ${cwd}`, ...history, ...faults].join("\n");
    return parentPort.postMessage({ failure });
  }
  rmSync(cwd, { recursive: true });
}

function scratchProject() {
  const cwd = mkdtempSync(join(tmpdir(), "doclet-dts-fuzz-"));
  mkdirSync(join(cwd, "src"));
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  return cwd;
}
