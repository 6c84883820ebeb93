package jxl

import "slices"

const (
	distributionBits  = 12
	distributionTotal = 1 << distributionBits
)

// distribution is how often each token comes, in an asymmetric numeral system (section C.2.5).
type distribution struct {
	counts  []int
	buckets []bucket // which share the total evenly
}

// bucket belongs to the token of its own number below its cut, and from there on to another.
type bucket struct{ cut, other, otherOffset int }

func (d *distribution) lookUp(place int) (token, count, offset int) {
	size := distributionTotal / len(d.buckets)
	token, offset = place/size, place%size
	if b := d.buckets[token]; offset >= b.cut {
		token, offset = b.other, b.otherOffset+offset-b.cut
	}
	return token, d.counts[token], offset
}

// maxCounts is room for the most that a header can state.
const maxCounts = 258

func readDistribution(r *bitReader, alphabetBits int) *distribution {
	counts := make([]int, maxCounts)
	if isListed := r.flag(); isListed {
		readListedCounts(r, counts)
	} else if isFlat := r.flag(); isFlat {
		for i, size := 0, 1+readSmall(r, 3); i < size; i++ {
			counts[i] = (distributionTotal + size - 1 - i) / size
		}
	} else {
		readCodedCounts(r, counts)
	}
	d := &distribution{counts: counts[:1<<alphabetBits], buckets: make([]bucket, 1<<alphabetBits)}
	if r.require(sum(d.counts) == distributionTotal && slices.Min(d.counts) >= 0) {
		d.fillBuckets()
	}
	return d
}

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}

func readListedCounts(r *bitReader, counts []int) {
	if hasTwo := r.flag(); !hasTwo {
		counts[readSmall(r, 3)] = distributionTotal
		return
	}
	first, second := readSmall(r, 3), readSmall(r, 3)
	counts[first] = r.read(distributionBits)
	counts[second] = distributionTotal - counts[first]
}

// magnitudeCodes has the code of each length of a count, as it is read. The last starts a run.
var magnitudeCodes = []string{"10001", "1101", "1111", "1100", "1001", "1110", "001", "010", "101", "011", "000", "100001", "1000000", "1000001"}

func readMagnitude(r *bitReader) int {
	for code := ""; ; { // it ends, since the code is complete
		code += string(rune('0' + r.read(1)))
		if magnitude := slices.Index(magnitudeCodes, code); magnitude >= 0 {
			return magnitude
		}
	}
}

func readCodedCounts(r *bitReader, counts []int) {
	const startsRun, asBefore = 13, -1
	length := 0
	for length < 3 && r.flag() {
		length++
	}
	precision := r.read(length) + 1<<length - 1
	size := 3 + readSmall(r, 3)
	var magnitudes []int
	for len(magnitudes) < size {
		if magnitude := readMagnitude(r); magnitude == startsRun {
			magnitudes = append(magnitudes, slices.Repeat([]int{asBefore}, 4+readSmall(r, 3))...)
		} else {
			magnitudes = append(magnitudes, magnitude)
		}
	}
	implied := slices.Index(magnitudes, slices.Max(magnitudes))
	for i, magnitude := range magnitudes[:size] {
		if magnitude == asBefore && i > 0 {
			counts[i] = counts[i-1]
		} else if power := magnitude - 1; power >= 0 && i != implied {
			stated := min(max(precision-(distributionBits-power)/2, 0), power)
			counts[i] = 1<<power + r.read(stated)<<(power-stated)
		}
	}
	counts[implied] = distributionTotal - sum(counts)
}

// fillBuckets is the alias method, in the order that section C.2.6 fixes.
func (d *distribution) fillBuckets() {
	size := distributionTotal / len(d.buckets)
	if only := slices.Index(d.counts, distributionTotal); only >= 0 {
		for i := range d.buckets {
			d.buckets[i] = bucket{other: only, otherOffset: i * size}
		}
		return
	}
	var over, under []int
	sort := func(i int) {
		if d.buckets[i].cut > size {
			over = append(over, i)
		} else if d.buckets[i].cut < size {
			under = append(under, i)
		}
	}
	for i, count := range d.counts {
		d.buckets[i].cut = count
		sort(i)
	}
	for len(over) > 0 {
		giver, taker := over[len(over)-1], &d.buckets[under[len(under)-1]]
		over, under = over[:len(over)-1], under[:len(under)-1]
		d.buckets[giver].cut -= size - taker.cut
		taker.other, taker.otherOffset = giver, d.buckets[giver].cut
		sort(giver)
	}
}
