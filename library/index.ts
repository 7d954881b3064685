// What `import ... from 'iga-studio'` gives. api.d.cts declares and describes it.
export { ExpressionError } from './evaluate.ts';
export { check, load, parse } from './model.ts';
export { solve } from './solve.ts';
