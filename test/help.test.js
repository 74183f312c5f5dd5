// The help texts, and the ways to ask for them.
import { expect, test } from "vitest";
import { parseCommand } from "../build/cli/arguments.js";
import { FLAGS } from "../build/cli/flags.js";
import { helpText } from "../build/cli/help.js";
import { cli, project } from "./support/project.js";

const tooWide = (text) => text.split("\n").filter((line) => line.length > 80);
const parseIn = (cwd, line) => parseCommand([...line.split(" "), "--cwd", cwd]);

test.each([
  [undefined, expect.stringMatching(/^(build|init)$/)],
  ["init", "init"],
  ["adopt", "adopt"],
])("the help on %s fits a screen, and starts with three examples that parse", (topic, action) => {
  const lines = helpText(topic).split("\n");
  expect(tooWide(helpText(topic))).toEqual([]);
  expect(lines.length).toBeLessThan(25);
  const examples = lines.slice(2, 5).map((line) => /^ {2}doclet-dts((?: \S+)*) {2}/.exec(line)[1]);
  expect(examples.map((each) => parseCommand(each.split(" ").slice(1)).action)).toEqual([action, action, action]);
});

test("the full help has a line for every flag, within 80 columns", () => {
  const listed = [...helpText("all").matchAll(/^ {2}(?:-\w,| {3}) --([\w-]+)/gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual([...FLAGS.keys()].sort());
  expect(tooWide(helpText("all"))).toEqual([]);
  expect(helpText("all")).toMatch(/the folder that the output mirrors \(default: the\n {20,}inputs' common folder\)/);
});

test.each([
  ["-h", undefined],
  ["help", undefined],
  ["help build", undefined],
  ["build --help", undefined],
  ["--help --all", "all"],
  ["help --all", "all"],
  ["init --help --all", "all"],
  ["init --help", "init"],
  ["help init", "init"],
  ["adopt -h", "adopt"],
  ["help adopt", "adopt"],
])("%s asks for help", (line, topic) => {
  expect(parseIn(project({}), line)).toMatchObject({ action: "help", topic });
});

test.each([
  ["build", 'To build, run "doclet-dts" alone'],
  ["build src", 'To build, run "doclet-dts" alone'],
  ["watch", "Did you mean --watch?"],
  ["--all", "--all goes with --help"],
])("%s is answered with what to type", (line, advice) => {
  expect(() => parseIn(project({}), line)).toThrow(advice);
});

test.each(["help", "build", "watch"])("a folder named %s is an input", (name) => {
  const cwd = project({ [`${name}/a.js`]: "" });
  expect(parseIn(cwd, name)).toMatchObject({ action: "build", options: { inputs: [name] } });
});

test("the command prints the help, and wrong usage names the one that applies", async () => {
  const cwd = project({});
  expect(await cli(cwd, ["help", "init"])).toEqual({ status: 0, stdout: `${helpText("init")}\n`, stderr: "" });
  for (const [line, help] of [
    ["--out-dir init --nope", '"doclet-dts --help"'],
    ["--strict init --nope", '"doclet-dts init --help"'],
    ["adopt", '"doclet-dts adopt --help"'],
  ])
    expect(await cli(cwd, line.split(" "))).toMatchObject({ status: 2, stderr: expect.stringContaining(help) });
});
