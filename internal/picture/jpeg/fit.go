package jpeg

import (
	"cmp"
	"slices"
)

const longestCode = 16

// fitHuffman returns the shortest table for symbols with these counts. One that never
// comes gets no code.
func fitHuffman(counts *[256]int64) (spec huffmanSpec) {
	for symbol, count := range counts {
		if count > 0 {
			spec.symbols = append(spec.symbols, byte(symbol))
		}
	}
	slices.SortStableFunc(spec.symbols, func(a, b byte) int { return cmp.Compare(counts[b], counts[a]) })
	// No code may be all ones (annex C), so a symbol that is never used takes the last one.
	weights := []int64{0}
	for _, symbol := range slices.Backward(spec.symbols) {
		weights = append(weights, counts[symbol])
	}
	for _, length := range codeLengths(weights)[1:] {
		spec.counts[length-1]++
	}
	return spec
}

// codeLengths takes weights in rising order. It is Larmore and Hirschberg's package-merge:
// the list for each length has the symbols, and pairs from the list for the next longer one.
func codeLengths(weights []int64) []int {
	type item struct {
		weight int64
		isPair bool
	}
	var lists [longestCode][]item
	var longer []item
	for length := range slices.Backward(lists[:]) {
		list, symbols := make([]item, 0, 2*len(weights)), weights
		for len(symbols) > 0 || len(longer) >= 2 {
			if len(longer) < 2 || len(symbols) > 0 && symbols[0] <= longer[0].weight+longer[1].weight {
				list, symbols = append(list, item{weight: symbols[0]}), symbols[1:]
			} else {
				list, longer = append(list, item{longer[0].weight + longer[1].weight, true}), longer[2:]
			}
		}
		lists[length], longer = list, list
	}
	// A symbol's length is the number of lists from which it is taken.
	lengths, taken := make([]int, len(weights)), 2*len(weights)-2
	for _, list := range lists {
		symbols := 0
		for _, chosen := range list[:taken] {
			if !chosen.isPair {
				lengths[symbols]++
				symbols++
			}
		}
		taken = 2 * (taken - symbols)
	}
	return lengths
}
