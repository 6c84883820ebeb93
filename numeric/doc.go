// Package numeric has saturating integer arithmetic, after the C++ paper P0543,
// and fixed-point numbers, after P0037. It uses only the standard library, and
// gives the same bits on every CPU.
//
// One scheme names everything:
//
//   - A plain name (Add, Mul) wraps on overflow and truncates toward zero.
//   - Sat (AddSat, MulSat) saturates, and on a [Fixed] rounds to nearest, ties upward.
//   - Checked (AddChecked) saturates an integer and reports whether the result fitted.
//   - To (MulTo) takes mixed types, and is plain in the type that the caller names.
//   - With (MulWith) takes mixed types and a [Mode], and reports whether the result fitted.
//
// Package vec has the same operations on slices.
package numeric
