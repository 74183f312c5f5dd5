// The thread of a scan worker.
import { loadEntries } from "../runtime/script.js";

await loadEntries().scanWorker();
