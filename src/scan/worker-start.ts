// The thread of a scan worker.
import { loadBundle } from "../cli/bundle.js";

await loadBundle().scanWorker();
