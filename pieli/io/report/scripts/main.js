// The report as a file of its own.

import { showReport } from "./frame.js";

showReport();
