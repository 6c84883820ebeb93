package layer3

import "unsafe"

//go:generate go run -C ../../../../tools/asmgen ./layer3 -pkg layer3 -out ../../internal/sound/mp3/layer3/kernels_amd64.s -stubs ../../internal/sound/mp3/layer3/stubs_asm.go

// row has a value for each subband.
type row = [subbands]float32

var (
	silence           [slots]row
	ones, alternating = signs(1), signs(-1)
)

func signs(odd float32) (r row) {
	for i := 0; i < len(r); i += 2 {
		r[i], r[i+1] = 1, odd
	}
	return r
}

// flat is the same memory as one run of values.
func flat[Row row | [slots]float32](rows []Row) []float32 {
	return unsafe.Slice(&rows[0][0], len(rows)*len(rows[0]))
}

// kernels holds nil wherever a back end has nothing better than Go. Each gives the same
// bits as the loop beside its call, whose products are rounded so that none is fused.
type kernels struct {
	combine      func(dst, start, oddSigns, rows, weights *float32, stride, terms int)
	applyWindow  func(dst, past, weights *float32)
	midSide      func(mid, side *float32)
	crossBorders func(lines, factors *float32)
}

var simd = detect()

// combine makes dst[t] = start[t] + Σ weights[t×stride + k] × row k of rows, for k under
// terms, which is above 0. For odd t, the sum is first multiplied by oddSigns.
func combine(dst, start *[slots]row, oddSigns *row, rows, weights []float32, stride, terms int) {
	_, _ = rows[terms*subbands-1], weights[(slots-1)*stride+terms-1]
	if simd.combine != nil {
		simd.combine(&dst[0][0], &start[0][0], &oddSigns[0], &rows[0], &weights[0], stride, terms)
		return
	}
	for t := range dst {
		sign := [2]*row{&ones, oddSigns}[t%2]
		for i := 0; i < subbands; i += 4 {
			var a, b, c, d float32
			for k, weight := range weights[t*stride:][:terms] {
				four := (*[4]float32)(rows[k*subbands+i:])
				a, b = a+float32(weight*four[0]), b+float32(weight*four[1])
				c, d = c+float32(weight*four[2]), d+float32(weight*four[3])
			}
			for n, sum := range [4]float32{a, b, c, d} {
				dst[t][i+n] = start[t][i+n] + float32(sum*sign[i+n])
			}
		}
	}
}

// applyWindow is the sums that filterbank.go describes.
func applyWindow(dst *[GranuleSamples]float32, past *history, weights *tapWeights) {
	if simd.applyWindow != nil {
		simd.applyWindow(&dst[0], &past[0][0], &weights[0][0][0])
		return
	}
	x := flat(past[:])
	for t := range slots {
		for n := range 16 {
			var low, lowBack, high, highBack float32
			for tap := 0; tap < taps; tap += 2 {
				even := (t + taps - 1 - tap) * subbands
				odd := even - subbands
				low += float32(weights[tap][0][n] * x[even+16+n])
				highBack += float32(weights[tap][1][15-n] * x[even+32-n])
				high += float32(weights[tap+1][0][n] * x[odd+n])
				lowBack += float32(weights[tap+1][1][15-n] * x[odd+16-n])
			}
			dst[t*subbands+n], dst[t*subbands+16+n] = low+lowBack, high+highBack
		}
	}
}

func midSide(mid, side *spectrum) {
	if simd.midSide != nil {
		simd.midSide(&mid[0], &side[0])
		return
	}
	for i := range GranuleSamples {
		mid[i], side[i] = sumAndDifference(mid[i], side[i])
	}
}

// crossBorders does the butterflies between every subband and the next.
func crossBorders(lines *spectrum) {
	if simd.crossBorders != nil {
		simd.crossBorders(&lines[0], &aliasFactors[0][0])
		return
	}
	crossBordersGo(lines, subbands-1)
}

func crossBordersGo(lines *spectrum, borders int) {
	for i, factors := range aliasFactors {
		below, above := lines[(slots-1-i)*subbands:], lines[i*subbands+1:]
		for s := range borders {
			a, b := below[s], above[s]
			below[s] = float32(a*factors[0]) - float32(b*factors[1])
			above[s] = float32(b*factors[0]) + float32(a*factors[1])
		}
	}
}
