package jpeg

import (
	"math"
	"math/rand/v2"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric"
)

// judge says how far a row of MCUs can be shrunk before the resized picture would differ from
// that of a full decoding. It estimates both kinds of error from each block's mean and variance,
// on the high side, and in integers so that every machine decides alike.
type judge struct {
	*decoder
	isYCC      bool
	reduction  int64 // times 16
	rowError   int64 // the most that a whole row of MCUs may have on average
	mostFactor int
	each       []blockFigures
	random     *rand.Rand // from one seed
}

// blockFigures describes a component's blocks in one row of MCUs, row by row.
type blockFigures struct {
	acSteps  block // the quantisation table without DC
	wide     int
	means    []int32
	energies []uint32
	above    []int32 // the last means of the MCUs before
}

const (
	// Squared errors are in 64ths of a level, as energies are. Were all as large as
	// this, 1.5 levels, the PSNR would be 44.6 dB.
	allowedError = 64 * 1.5 * 1.5
	// anyReduction is where even the harshest pattern is smoothed away. It keeps products in range.
	anyReduction = 1 << 12
)

func newJudge(d *decoder, isYCC bool, resize picture.Resize, mostFactor int) judge {
	j := judge{decoder: d, isYCC: isYCC, reduction: int64(16 * min(resize.Reduction, anyReduction)), mostFactor: mostFactor, random: rand.New(rand.NewPCG(1, 1))}
	// All of a row's error may lie in the part that a crop keeps.
	j.rowError = int64(allowedError * (1 - resize.Cropped))
	for _, c := range d.components {
		wide := d.mcusWide * c.h
		figures := blockFigures{acSteps: c.dequant, wide: wide, means: make([]int32, wide*c.v), energies: make([]uint32, wide*c.v), above: make([]int32, wide)}
		figures.acSteps[0] = 0
		j.each = append(j.each, figures)
	}
	return j
}

// factorFor is asked of each row of MCUs in turn.
func (j *judge) factorFor(mcuRow int) int {
	if (mcuRow+1)*8*j.maxV > j.height { // what lies past the picture's edge may be anything
		return 1
	}
	var mean, atEdge [4]int64
	for i := range j.components {
		j.measure(i, mcuRow)
		mean[i], atEdge[i] = j.each[i].meanEnergies()
	}
	room := j.rowError - j.saturationError()
	for factor := j.mostFactor; factor > 1; factor /= 2 {
		// A last square that is part padding makes one column wrong, which a mean would hide.
		if j.aliasingError(mean, factor) <= room && (j.width%factor == 0 || j.aliasingError(atEdge, factor) <= 4*allowedError) {
			return factor
		}
	}
	return 1
}

func (j *judge) measure(i, mcuRow int) {
	c, f := &j.components[i], &j.each[i]
	copy(f.above, f.means[len(f.means)-f.wide:])
	for y := range c.v {
		blocks, means := j.blockRow(c, mcuRow*c.v+y).blocks, f.means[y*f.wide:][:f.wide]
		measureBlocks(f.energies[y*f.wide:], blocks, &f.acSteps)
		for x := range means {
			means[x] = meanOf(&blocks[x], &c.dequant)
		}
	}
	if mcuRow == 0 {
		copy(f.above, f.means)
	}
	if c.h < j.maxH || c.v < j.maxV {
		f.addSteps()
	}
}

// addSteps counts what smoothing does to a subsampled block that differs from its neighbours:
// it moves an eighth of the pixels a quarter of the way to them, in each direction.
func (f *blockFigures) addSteps() {
	above := f.above
	for at := 0; at < len(f.means); at += f.wide {
		means, energies := f.means[at:][:f.wide], f.energies[at:][:f.wide]
		for x, mean := range means {
			left, right, up := mean-means[max(x-1, 0)], mean-means[min(x+1, f.wide-1)], mean-above[x]
			energies[x] += uint32(left*left+right*right)/4 + uint32(up*up)/2
		}
		above = means
	}
}

// meanEnergies gives that of all blocks, and the greatest in the last MCU that the picture reaches.
func (f *blockFigures) meanEnergies() (mean, atEdge int64) {
	for _, energy := range f.energies {
		mean += int64(energy)
	}
	for end := f.wide; end <= len(f.energies); end += f.wide {
		for _, energy := range f.energies[max(end-4, 0):end] {
			atEdge = max(atEdge, int64(energy))
		}
	}
	return mean / int64(len(f.energies)), atEdge
}

// leaks is, by the samples a side that a block is shrunk to, the most of its amplitude that becomes
// error, in hundredths, times the samples in a pixel of the result. The figures are the worst that
// stripes of any period gave, with at least leastLeft samples a pixel. With fewer, the first holds.
var leaks = [8 + 1]int64{1: 38, 2: 14, 4: 12, 8: 15}

// aliasingError is what comes of treating each shrunk sample as a flat square.
func (j *judge) aliasingError(energies [4]int64, factor int) (sum int64) {
	for i := range j.components {
		c := &j.components[i]
		side := j.sideOf(c, factor)
		width := int64(8 / side * max(j.maxH/c.h, j.maxV/c.v)) // of a sample, in pixels
		leak := leaks[side]
		if width*(16*leastLeft) > j.reduction {
			leak = leaks[1]
		}
		part, whole := leak*width*16, 100*j.reduction
		sum += energies[i] * part * part / (whole * whole)
	}
	return sum
}

// placesTried is about how many places in a row of MCUs make a fair sample of them.
const placesTried = 256

// saturationError is what comes of averaging pixels before they are saturated, and not after.
func (j *judge) saturationError() int64 {
	wide := j.mcusWide * j.maxH
	spread := 2*(wide*j.maxV/placesTried) + 1 // uneven steps fall in with no pattern
	var sum, count int64
	for y := range j.maxV {
		for x := j.random.IntN(min(spread, wide)); x < wide; x += 1 + j.random.IntN(spread) {
			sum += j.saturationErrorAt(x, y)
			count++
		}
	}
	return sum / count
}

// saturationErrorAt takes a place in blocks of the picture.
func (j *judge) saturationErrorAt(x, y int) (sum int64) {
	var means, energies [4]int64
	for i := range j.each {
		c, f := &j.components[i], &j.each[i]
		at := y*c.v/j.maxV*f.wide + x*c.h/j.maxH
		// Each component saturates before they are combined.
		means[i], energies[i] = int64(numeric.SaturateCast[uint8](f.means[at])), int64(f.energies[at])
	}
	if j.isYCC { // toRGB's equations, roughly, and their squares
		luma, blue, red := means[0], means[1]-128, means[2]-128
		means[0], means[1], means[2] = luma+90*red>>6, luma-(22*blue+46*red)>>6, luma+113*blue>>6
		luma, blue, red = energies[0], energies[1], energies[2]
		energies[0], energies[1], energies[2] = luma+2*red, luma+blue/8+red/2, luma+3*blue
	}
	for i := range j.each {
		shift := shiftBySaturation(means[i], energies[i])
		if len(j.each) == 4 { // inks multiply, which shifts a mean by about variance ÷ white
			shift += energies[i] / (8 * 255)
		}
		sum += shift * shift
	}
	return sum / int64(min(len(j.each), 3))
}

// shiftBySaturation is how far saturating samples moves their mean, in eighths of a level. It follows
// the normal distribution from above: 0.4 deviations at black or white, and nothing two away.
func shiftBySaturation(mean, energy int64) int64 {
	inside := min(mean, 255-mean)
	margin := 8 * max(inside, -inside)
	if margin*margin >= 4*energy {
		return 0
	}
	deviation := int64(math.Sqrt(float64(energy)))
	excess := max(2*deviation-margin, 0)
	return excess * excess / (10 * deviation)
}
