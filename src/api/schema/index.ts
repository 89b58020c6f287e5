import './audit-trail.js';
import './batch.js';
import { builder } from './builder.js';
import './certificate.js';
import './check.js';
import './decision.js';
import './differences.js';
import './grid.js';
import './ladder.js';
import './letters.js';
import './outlook.js';
import './pairwise.js';
import './questions.js';
import './revision.js';
import './trace.js';
import './viewer.js';
import './ways-on.js';

export const schema = builder.toSchema();
