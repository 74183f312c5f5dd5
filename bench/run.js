// Whole-process time and peak memory beside the other generators. The figures are in docs/benchmarks.md.
import { availableParallelism, cpus } from "node:os";
import { readFlags, refuse, table } from "../conformance/command-line.js";
import { PACKAGES } from "../conformance/packages.js";
import { Workspace } from "../conformance/workspace.js";
import { JOBS } from "./jobs.js";
import { workspaceJob } from "./workspace.js";
import { judgeTargets, median } from "./targets.js";

const COLD = ["doclet-dts", "tsc7", "tsc6", "tsd-jsdoc", "doclet-dts-node24"];

/** Classic JSDoc. Profile the others, so that this one shows whether their gains carry over. */
const DISCORD = { name: "discord.js", version: "12.5.3", root: "src" };

/** `jobs` run by default. A rebuild needs a file to `edit`. */
const SUBJECTS = {
  vfile: { source: PACKAGES.vfile, jobs: [...COLD, "tsc6-node24"] },
  discord: { source: DISCORD, jobs: [...COLD, "tsc6-node24"] },
  ol: { source: PACKAGES.ol, jobs: Object.keys(JOBS), edit: "View.js" },
  cesium: { source: PACKAGES.cesium, jobs: COLD, edit: "Scene/Camera.js" },
  ol10: { source: PACKAGES.ol, jobs: ["doclet-dts", "tsc7"], copies: 10, edit: "copy0/View.js" },
  workspace: { jobs: ["together", "apart"] },
};

const USAGE = `Usage: npm run bench -- [flags]

  --packages LIST  of ${Object.keys(SUBJECTS).join(", ")} (default: all)
  --tools LIST     of ${Object.keys(JOBS).join(", ")}
                   (default: the cold builds on each package, and all on ol)
  --runs N         the most measurements for each median (default: 5)
  --seconds N      a row is not measured again once it has taken this long (default: 20)
  --work-dir DIR   keep the installs and the output there
  --json           print the figures as JSON

It fails if doclet-dts fails, or if a target is missed.`;

async function prepare(workspace, subject, job) {
  const { source, copies, edit } = SUBJECTS[subject];
  if (!source) return { ...workspaceJob(workspace, job), subject, job, runs: [] };
  const project = { ...workspace.project(`${subject}-${job}`, source, copies), edit };
  return { ...(await JOBS[job].prepare(project, workspace)), subject, job, files: project.files, runs: [] };
}

/** The jobs take turns, so that a change in the machine's speed touches all alike. One that fails is not repeated. */
async function takeTurns(entries, rounds, mostSeconds) {
  const isOpen = ({ runs }) => !runs.at(-1)?.failure && runs.reduce((sum, run) => sum + run.seconds, 0) < mostSeconds;
  for (let round = 1; round <= rounds; round++) {
    for (const entry of entries.filter(isOpen)) {
      const result = await entry.run();
      entry.runs.push(result);
      const outcome = result.failure ?? `${result.seconds.toFixed(2)} s`;
      console.error(`${round}/${rounds} ${entry.subject} ${entry.job}: ${outcome}`);
    }
  }
}

function countOf(flags, name) {
  const count = Number(flags[name]);
  if (!Number.isInteger(count) || count < 1) refuse(`--${name} takes a whole number above 0; not "${flags[name]}".`);
  return count;
}

function summarise({ subject, job, files, runs }) {
  const times = runs.map(({ seconds }) => seconds);
  const megabytes = median(runs.map((run) => run.megabytes));
  return { subject, job, files, seconds: median(times), times, megabytes, failure: runs.at(-1).failure };
}

function print({ machine, rows, targets }) {
  const figures = rows.map(({ subject, job, files, seconds, times, megabytes, failure }) => [
    subject,
    files,
    job,
    times.length,
    seconds?.toFixed(2),
    failure ?? `${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)}`,
    megabytes?.toFixed(0),
  ]);
  const ratios = targets.map(({ title, ratio, limit, isMet }) => [
    title,
    ratio?.toFixed(2),
    Number(limit.toFixed(2)),
    isMet ? "yes" : "no",
  ]);
  console.log(`${machine}; medians\n`);
  console.log(table(["Package", "Files", "Job", "Runs", "Seconds", "Range", "Peak MB"], figures));
  if (ratios.length) console.log(`\n${table(["Target", "Ratio", "At most", "Met"], ratios)}`);
}

const lists = { packages: Object.keys(SUBJECTS), tools: Object.keys(JOBS) };
const flags = readFlags(USAGE, lists, {
  runs: { type: "string", default: "5" },
  seconds: { type: "string", default: "20" },
});
const [rounds, mostSeconds] = [countOf(flags, "runs"), countOf(flags, "seconds")];

const workspace = new Workspace(flags["work-dir"]);
const entries = [];
for (const subject of flags.packages ?? lists.packages) {
  const { source, jobs, edit } = SUBJECTS[subject];
  for (const job of source ? (flags.tools ?? jobs) : jobs)
    if (!source || edit || !JOBS[job].needsEdit) entries.push(await prepare(workspace, subject, job));
}
await takeTurns(entries, rounds, mostSeconds);
for (const entry of entries) await entry.close?.();

const rows = entries.map(summarise);
const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, ${process.platform}, Node ${process.versions.node}`;
const report = { machine, rounds, rows, targets: judgeTargets(rows) };
if (flags.json) console.log(JSON.stringify(report, undefined, 2));
else print(report);
const haveWeFailed = rows.some(({ job, failure }) => failure && !JOBS[job]?.isPeer);
process.exitCode = haveWeFailed || report.targets.some(({ isMet }) => !isMet) ? 1 : 0;
