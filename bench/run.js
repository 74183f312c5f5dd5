// Whole-process time and peak memory beside the other generators. The figures are in docs/performance.md.
import { availableParallelism, cpus } from "node:os";
import { readFlags, refuse, table } from "../conformance/command-line.js";
import { PACKAGES } from "../conformance/packages.js";
import { TOOLS } from "../conformance/tools.js";
import { Workspace } from "../conformance/workspace.js";
import { bodyJob, cachedJob, coldJob, watchJob } from "./jobs.js";
import { workspaceJob } from "./workspace.js";
import { judgeTargets, median } from "./targets.js";

const COLD = Object.keys(TOOLS);
const REBUILDS = ["edited", "watch", "body", "unchanged"];

/** `jobs` run by default. A rebuild needs a file to `edit`. */
const SUBJECTS = {
  vfile: { source: PACKAGES.vfile, jobs: COLD },
  ol: { source: PACKAGES.ol, jobs: [...COLD, ...REBUILDS], edit: "View.js" },
  cesium: { source: PACKAGES.cesium, jobs: COLD, edit: "Scene/Camera.js" },
  ol10: { source: PACKAGES.ol, jobs: ["doclet-dts", "tsc7"], copies: 10, edit: "copy0/View.js" },
  workspace: { jobs: ["together", "apart"] },
};

const USAGE = `Usage: npm run bench -- [flags]

  --packages LIST  of ${Object.keys(SUBJECTS).join(", ")} (default: all)
  --tools LIST     cold builds by ${COLD.join(", ")}; rebuilds by doclet-dts: ${REBUILDS.join(", ")}
                   (default: all cold builds, but only doclet-dts and tsc7 on ol10; rebuilds on ol)
  --runs N         measurements for each median (default: 5)
  --work-dir DIR   keep the installs and the output there
  --json           print the figures as JSON

It fails if doclet-dts fails, or if a target is missed.`;

async function prepare(workspace, subject, job) {
  const { source, copies, edit } = SUBJECTS[subject];
  if (!source) return { ...workspaceJob(workspace, job), subject, job, runs: [] };
  const project = workspace.project(`${subject}-${job}`, source, copies);
  const rebuilds = { edited: cachedJob, watch: watchJob, body: bodyJob, unchanged: () => cachedJob(project) };
  const prepared = COLD.includes(job) ? coldJob(workspace, job, project) : await rebuilds[job](project, edit);
  return { ...prepared, subject, job, files: project.files, runs: [] };
}

/** The jobs take turns, so that a change in the machine's speed touches all alike. One that fails is not repeated. */
async function takeTurns(entries, rounds) {
  for (let round = 1; round <= rounds; round++) {
    for (const entry of entries.filter(({ runs }) => !runs.at(-1)?.failure)) {
      const result = await entry.run();
      entry.runs.push(result);
      const outcome = result.failure ?? `${result.seconds.toFixed(2)} s`;
      console.error(`${round}/${rounds} ${entry.subject} ${entry.job}: ${outcome}`);
    }
  }
}

function summarise({ subject, job, files, runs }) {
  const times = runs.map(({ seconds }) => seconds);
  const megabytes = median(runs.map((run) => run.megabytes));
  return { subject, job, files, seconds: median(times), times, megabytes, failure: runs.at(-1).failure };
}

function print({ machine, rounds, rows, targets }) {
  const figures = rows.map(({ subject, job, files, seconds, times, megabytes, failure }) => [
    subject,
    files,
    COLD.includes(job) ? job : `doclet-dts, ${job}`,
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
  console.log(`${machine}; medians of ${rounds}\n`);
  console.log(table(["Package", "Files", "Tool", "Seconds", "Range", "Peak MB"], figures));
  if (ratios.length) console.log(`\n${table(["Target", "Ratio", "At most", "Met"], ratios)}`);
}

const lists = { packages: Object.keys(SUBJECTS), tools: [...COLD, ...REBUILDS] };
const flags = readFlags(USAGE, lists, { runs: { type: "string", default: "5" } });
const rounds = Number(flags.runs);
if (!Number.isInteger(rounds) || rounds < 1) refuse(`--runs takes a whole number above 0; not "${flags.runs}".`);

const workspace = new Workspace(flags["work-dir"]);
const entries = [];
for (const subject of flags.packages ?? lists.packages) {
  const { source, jobs, edit } = SUBJECTS[subject];
  for (const job of source ? (flags.tools ?? jobs) : jobs)
    if (!source || edit || COLD.includes(job)) entries.push(await prepare(workspace, subject, job));
}
await takeTurns(entries, rounds);
for (const entry of entries) await entry.close?.();

const rows = entries.map(summarise);
const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, ${process.platform}, Node ${process.versions.node}`;
const report = { machine, rounds, rows, targets: judgeTargets(rows) };
if (flags.json) console.log(JSON.stringify(report, undefined, 2));
else print(report);
const haveWeFailed = rows.some(({ job, failure }) => failure && (job === "doclet-dts" || !COLD.includes(job)));
process.exitCode = haveWeFailed || report.targets.some(({ isMet }) => !isMet) ? 1 : 0;
