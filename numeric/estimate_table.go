package numeric

import "math"

// Each function here takes the nearest entry of a table, and corrects it by a short
// Taylor series. With no branch, that is quicker than package math, and within 2⁻⁴⁹.
const (
	sineEntries = 512 // in a turn
	exp2Entries = 256 // in an octave
	log2Bits    = 7   // of the mantissa choose an entry

	mantissaBits = 52
	exponentBias = 1023
)

var sines = func() (table [sineEntries]float64) {
	for i := range table {
		table[i] = math.Sin(2 * math.Pi * float64(i) / sineEntries)
	}
	return table
}()

var exp2s = func() (table [exp2Entries]float64) {
	for i := range table {
		table[i] = math.Exp2(float64(i) / exp2Entries)
	}
	return table
}()

var log2s = func() (table [1 << log2Bits]struct{ inverse, log2 float64 }) {
	for i := range table {
		middle := 1 + (float64(i)+0.5)/float64(len(table))
		table[i].inverse, table[i].log2 = 1/middle, math.Log2(middle)
	}
	return table
}()

// splitWhole gives the integer nearest to an f under 2⁵¹, and what is left of f.
func splitWhole(f float64) (whole int64, rest float64) {
	// A sum with this keeps no fraction, and has the integer in its low bits.
	const shifter = 3 << (mantissaBits - 1)
	sum := f + shifter
	return int64(math.Float64bits(sum) - math.Float64bits(shifter)), f - (sum - shifter)
}

// tableSine is the sine of x radians and a number of quarter turns, times a height.
// The terms are grouped so that few of them wait for each other.
func tableSine(x float64, quarters int64, height float64) float64 {
	return inlined(func() float64 {
		const h = 2 * math.Pi / sineEntries
		entry, d := splitWhole(x * (1 / h))
		entry += quarters * (sineEntries / 4)
		sin, cos := sines[entry&(sineEntries-1)]*height, sines[(entry+sineEntries/4)&(sineEntries-1)]*(height*h)*d
		d2 := d * d
		return sin + cos + d2*(sin*(-h*h/2)+cos*(-h*h/6)) + d2*d2*(sin*(h*h*h*h/24)+cos*(h*h*h*h/120))
	})
}

// tableExp2 takes an x from −1000 to 1000.
func tableExp2(x float64) float64 {
	entry, rest := splitWhole(x * exp2Entries)
	within := entry & (exp2Entries - 1)
	octaves := (entry - within) / exp2Entries
	d := rest * (math.Ln2 / exp2Entries)
	d2 := d * d
	return exp2s[within] * math.Float64frombits(uint64(octaves+exponentBias)<<mantissaBits) *
		(1 + d + d2*(1.0/2+d*(1.0/6)+d2*(1.0/24)))
}

// tableLog2 takes a normal x above 0.
func tableLog2(x float64) float64 {
	raw := math.Float64bits(x)
	octaves := int64(raw>>mantissaBits) - exponentBias
	fraction := raw & (1<<mantissaBits - 1)
	entry := &log2s[fraction>>(mantissaBits-log2Bits)]
	d := math.Float64frombits(fraction|exponentBias<<mantissaBits)*entry.inverse - 1
	d2 := d * d
	return float64(octaves) + entry.log2 + d*math.Log2E*(1-d*(1.0/2)+d2*(1.0/3-d*(1.0/4)+d2*(1.0/5)))
}
