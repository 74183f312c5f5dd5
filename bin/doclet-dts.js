#!/usr/bin/env node
import module from "node:module";

// Node 22.1 and later can keep compiled code between runs. It applies to what is loaded from here on.
module.enableCompileCache?.();
const { main } = await import("../dist/cli/main.js");

process.exitCode = await main(process.argv.slice(2));
