// A JSDoc template. It has no use for JSDoc's doclets: it runs doclet-dts with the command line that JSDoc was given.
"use strict";

const env = require("jsdoc/env");
const args = require("jsdoc/opts/args");
const logger = require("jsdoc/util/logger");

const WITH_VALUE = ["configure", "destination", "package", "encoding", "access"];
const SWITCHES = { recurse: "--recurse", private: "--private", pedantic: "--strict", debug: "--debug" };

function commandLine(flags) {
  return [
    // One of JSDoc's flags must be there for the inputs to be read by JSDoc's rules.
    `--template=${__dirname}`,
    ...WITH_VALUE.flatMap((name) => [flags[name] ?? []].flat().map((value) => `--${name}=${value}`)),
    ...Object.entries(SWITCHES).flatMap(([name, flag]) => (flags[name] ? [flag] : [])),
    "--",
    ...flags._.map(String),
  ];
}

exports.publish = async () => {
  // Parsed again, since JSDoc has since merged the config into `env.opts` and taken the package file out of it.
  const flags = args.parse(env.args);
  const { main } = await import("../dist/main.js");
  const status = await main(commandLine(flags));
  // Nothing else makes JSDoc's exit status 1.
  if (status !== 0) logger.error("doclet-dts wrote no declarations; the causes are above.");
};
