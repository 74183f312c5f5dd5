// Packages whose results nobody reads. They were chosen before any was built, and no rule may be tuned to them, so their
// figures say what a stranger can expect. Only an entry's own set-up may be corrected here.

const moduleOf = (name) => `typeof import("${name}")`;
const instanceOf = (name, member) => `InstanceType<${moduleOf(name)}${member ? `.${member}` : ""}>`;

/** The programs are the examples in the package's README and comments. The fields are those of `consumers.js`. */
function heldOut(name, version, include, entry, rest) {
  const examples = [`${name}/README.md`, ...include.map((glob) => `${name}/${glob}`)];
  return [name, { name, version, root: ".", include, entry, examples, ...rest }];
}

export const HELD_OUT = Object.fromEntries([
  heldOut("agenda", "2.3.0", ["index.js", "lib/**/*.js"], "index.js", {
    installs: { "@types/agenda": "2.0.8" },
    given: { Agenda: moduleOf("agenda"), agenda: instanceOf("agenda") },
  }),
  heldOut("cassandra-driver", "4.7.2", ["index.js", "lib/**/*.js"], "index.js", {
    given: { cassandra: moduleOf("cassandra-driver"), client: instanceOf("cassandra-driver", "Client") },
  }),
  heldOut("cron-parser", "4.9.0", ["lib/*.js"], "lib/parser.js", { given: { parser: moduleOf("cron-parser") } }),
  heldOut("dockerode", "3.3.5", ["lib/*.js"], "lib/docker.js", {
    installs: { "@types/dockerode": "3.3.31" },
    given: { Docker: moduleOf("dockerode"), docker: instanceOf("dockerode") },
  }),
  heldOut("ejs", "3.1.10", ["lib/*.js"], "lib/ejs.js", {
    installs: { "@types/ejs": "3.1.5" },
    given: { ejs: moduleOf("ejs") },
  }),
  heldOut("generic-pool", "3.9.0", ["index.js", "lib/*.js"], "index.js", {
    given: { genericPool: moduleOf("generic-pool") },
  }),
  heldOut("inquirer", "8.2.6", ["lib/**/*.js"], "lib/inquirer.js", {
    installs: { "@types/inquirer": "8.2.10" },
    given: { inquirer: moduleOf("inquirer") },
  }),
  heldOut("puppeteer", "2.1.1", ["index.js", "lib/*.js"], "index.js", {
    installs: { "@types/puppeteer": "2.1.7" },
    given: { puppeteer: moduleOf("puppeteer") },
  }),
  heldOut("q", "1.5.1", ["q.js"], "q.js", { installs: { "@types/q": "1.5.8" }, given: { Q: moduleOf("q") } }),
  heldOut("sat", "0.9.0", ["SAT.js"], "SAT.js", {
    installs: { "@types/sat": "0.0.35" },
    given: { SAT: moduleOf("sat") },
  }),
]);
