#!/usr/bin/env node
import { enableCompileCache } from "../dist/compile-cache.js";

// The cache serves only what is loaded after it.
enableCompileCache();

const { main } = await import("../dist/main.js");
process.exitCode = await main(process.argv.slice(2));
