export { planFor } from './plans.js';
