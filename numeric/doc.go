// Package numeric has saturating integer arithmetic, after the C++ paper P0543,
// and fixed-point numbers, after P0037, for signals and for money. It uses only the
// standard library, and gives the same bits on every CPU.
//
// # Types
//
// [AddSat] and its like take any [Integer]. A [Fixed] is an integer that counts steps
// of a [Scale], such as 2⁻¹⁵, hundredths or 1/44100, and is as large and as fast as
// that integer. [Fixed128] has 128 bits. A [Dynamic] carries its scale as data, and
// widens to hold each result. All three are a [Number], and mix freely in [Compare]
// and the With functions. A [Complex] is a pair of Fixed, whose types mix in
// [MulComplexWith] and [ConvertComplexWith].
//
// # Names
//
// Every result is the exact one, rounded once. Its name says how:
//
//   - Sat (AddSat, MulSat) saturates, and on a [Fixed] rounds to nearest, ties upward.
//   - Checked (AddChecked) saturates an integer and reports whether the result fitted.
//   - With (MulWith) takes mixed types and a [Mode], and reports whether the result fitted.
//   - A plain name (Add, Mul) wraps on overflow and truncates toward zero, as Go's operators do.
//   - To (MulTo) takes mixed types, and is plain in the type that the caller names.
//
// Start with the first three. A Mode wraps unless it has [Saturate]: 1.0 is just
// outside a [Q15], and with [Nearest] alone it would become −1.
//
// Division by zero panics, as in Go.
//
// # Amounts
//
// Read one with [Parse], or with [ParseExact] to refuse what would be rounded. [Fixed.Round]
// rounds to decimal places, and [Split] shares out an amount without losing a step. Each
// Number works with fmt, encoding/json, encoding/gob and database/sql.
//
// Package vec has the same arithmetic on slices.
package numeric
