#!/usr/bin/env node
import { loadEntries } from "../dist/runtime/script.js";
import { tuneRuntime } from "../dist/runtime/tuning.js";

// It applies to what is loaded from here on.
tuneRuntime();

process.exitCode = await loadEntries().command(process.argv.slice(2));
