package jxl

import (
	"math/bits"
	"slices"
)

// decoder reads the numbers of an entropy-coded stream (annex C). The headers have two:
// the profile, and the order of a frame's sections. Its faults are the bitReader's.
type decoder struct {
	r        *bitReader
	clusters []*cluster // by context; with copies, the last is that of distances
	state    int        // of the asymmetric numeral system

	copies             bool
	firstCopy, minCopy int // the first token that starts a copy, and the shortest one
	copyLengths        tokens
	history            []int32
	distance, copyLeft int
}

// cluster is the code that some contexts share. It has one of the two kinds.
type cluster struct {
	tokens
	prefix       *prefixCode
	distribution *distribution
}

const (
	finalState = 0x130000
	copyWindow = 1 << 20
)

func newDecoder(r *bitReader, contexts int) *decoder {
	d := &decoder{r: r, copies: r.flag()}
	d.readCodes(contexts)
	return d
}

func (d *decoder) readCodes(contexts int) {
	r := d.r
	if d.copies {
		d.firstCopy = r.number(coding{{224, 0}, {512, 0}, {4096, 0}, {8, 15}})
		d.minCopy = r.number(coding{{3, 0}, {4, 0}, {5, 2}, {9, 8}})
		d.copyLengths = readTokens(r, 8)
		contexts++
	}
	numbers := readClusterNumbers(r, contexts)
	if !r.require(slices.Max(numbers) < contexts) || r.failed() {
		return
	}
	clusters := make([]cluster, slices.Max(numbers)+1)
	usesPrefixes, alphabetBits := r.flag(), maxPrefixBits
	if !usesPrefixes {
		alphabetBits = 5 + r.read(2)
	}
	for i := range clusters {
		clusters[i].tokens = readTokens(r, alphabetBits)
	}
	if d.state = finalState; usesPrefixes {
		for i, code := range readPrefixCodes(r, len(clusters)) {
			clusters[i].prefix = code
		}
	} else {
		for i := range clusters {
			clusters[i].distribution = readDistribution(r, alphabetBits)
		}
		d.state = r.read(32)
	}
	for _, number := range numbers {
		d.clusters = append(d.clusters, &clusters[number])
	}
}

func readClusterNumbers(r *bitReader, contexts int) []int {
	numbers := make([]int, contexts)
	if contexts == 1 {
		return numbers
	}
	if isSimple := r.flag(); isSimple {
		width := r.read(2)
		for i := range numbers {
			numbers[i] = r.read(width)
		}
		return numbers
	}
	movesToFront := r.flag()
	d := &decoder{r: r, copies: r.flag()}
	if !r.require(!d.copies || contexts > 2) { // or maps could nest without end
		return numbers
	}
	d.readCodes(1)
	var recent [256]int
	for i := range recent {
		recent[i] = i
	}
	for i := range numbers {
		place := min(d.next(0), len(recent)-1)
		if numbers[i] = recent[place]; movesToFront {
			copy(recent[1:], recent[:place])
			recent[0] = numbers[i]
		}
	}
	d.finish()
	return numbers
}

// next gives 0 once anything has failed.
func (d *decoder) next(context int) (value int) {
	if d.r.failed() {
		return 0
	}
	if d.copyLeft == 0 {
		c := d.clusters[context]
		if token := d.token(c); d.copies && token >= d.firstCopy {
			d.startCopy(token - d.firstCopy)
		} else {
			value = c.expand(d.r, token)
		}
	}
	if d.copyLeft > 0 {
		if d.copyLeft--; d.distance > 0 {
			value = int(d.history[len(d.history)-d.distance])
		}
	}
	if d.copies {
		d.history = append(d.history, int32(value))
	}
	return value
}

func (d *decoder) startCopy(token int) {
	d.copyLeft = d.minCopy + d.copyLengths.expand(d.r, token)
	c := d.clusters[len(d.clusters)-1]
	d.distance = min(1+c.expand(d.r, d.token(c)), len(d.history), copyWindow)
}

func (d *decoder) token(c *cluster) int {
	if c.prefix != nil {
		return c.prefix.read(d.r)
	}
	token, count, offset := c.distribution.lookUp(d.state % distributionTotal)
	if d.state = count*(d.state/distributionTotal) + offset; d.state < 1<<16 {
		d.state = d.state<<16 | d.r.read(16)
	}
	return token
}

func (d *decoder) finish() { d.r.require(d.state == finalState) }

// tokens says how a token stands for a number: a small one for itself, and a larger one
// for its length and some of its top and bottom bits.
type tokens struct{ smallBits, topBits, bottomBits int }

func readTokens(r *bitReader, alphabetBits int) (t tokens) {
	upTo := func(most int) int {
		value := r.read(bits.Len(uint(most)))
		r.require(value <= most)
		return min(value, most)
	}
	if t.smallBits = upTo(alphabetBits); t.smallBits != alphabetBits {
		t.topBits = upTo(t.smallBits)
		t.bottomBits = upTo(t.smallBits - t.topBits)
	}
	return t
}

// expand gives a number below 2^31.
func (t tokens) expand(r *bitReader, token int) int {
	if token < 1<<t.smallBits {
		return token
	}
	inToken := t.topBits + t.bottomBits
	middleBits := t.smallBits - inToken + (token-1<<t.smallBits)>>inToken
	if !r.require(middleBits+inToken < 31) {
		return 0
	}
	top, bottom := 1<<t.topBits|token>>t.bottomBits&(1<<t.topBits-1), token&(1<<t.bottomBits-1)
	return (top<<middleBits|r.read(middleBits))<<t.bottomBits | bottom
}
