// Command flac generates the AVX2 kernels of package internal/sound/flac. Each reads
// 8 values of history before the n that it works on.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

const (
	history = 8
	word    = 8 // bytes
)

func main() {
	ConstraintExpr("!purego")
	correlate()
	predict()
	Generate()
}

// correlate gives each lag a lane, the longest first. So each sum is added up in the
// order of the plain loop, and has its bits.
func correlate() {
	Begin("correlateAVX2", "func(sums *[9]float64, values *float64, n int)")
	sums, values := Pointer("sums"), Pointer("values")
	far, near, square := Zero(), Zero(), Zero()
	Loop("loop", Int("n"), 1, func(i reg.Register) {
		at := At(values, i, word)
		x := Unary(VBROADCASTSD, at.Offset(history*word))
		VADDPD(Op(VMULPD, x, at), far, far)
		VADDPD(Op(VMULPD, x, at.Offset(4*word)), near, near)
		VADDPD(Op(VMULPD, x, x), square, square)
	})
	VMOVUPD(far, sums)
	VMOVUPD(near, sums.Offset(4*word))
	VMOVSD(square.AsX(), sums.Offset(history*word))
	End()
}

// predict takes a multiple of 4 samples. They and the weights fit 32 bits, and a
// prediction 43. AVX2 has no signed shift of 64 bits, so a bias makes each sum positive.
func predict() {
	Begin("residualsAVX2", "func(dst *uint64, samples *int64, weights *[32]int64, shift uint64, n int, all *[4]uint64)")
	dst, samples, from := Pointer("dst"), Pointer("samples"), Pointer("weights")
	var weights [history]Vec
	for j := range weights {
		weights[j] = Unary(VPBROADCASTQ, from.Offset(j*word))
	}
	shift := YMM()
	VMOVQ(Int("shift"), shift.AsX())
	VPBROADCASTQ(shift.AsX(), shift)
	bias := Lanes(word, 1<<62)
	shiftedBias, all := Op(VPSRLVQ, Get(bias), shift), Zero()
	Loop("loop", Int("n"), 4, func(i reg.Register) {
		newest, sum := At(samples, i, word).Offset(history*word), Get(bias)
		for j, weight := range weights {
			VPADDQ(Op(VPMULDQ, weight, newest.Offset(-(j+1)*word)), sum, sum)
		}
		VPSRLVQ(shift, sum, sum)
		residual := Op(VPSUBQ, Op(VPADDQ, shiftedBias, newest), sum)
		sign := Op(VPCMPGTQ, Zero(), residual)
		VPADDQ(residual, residual, residual)
		VPXOR(sign, residual, residual)
		VMOVDQU(residual, At(dst, i, word))
		VPOR(residual, all, all)
	})
	VMOVDQU(all, Pointer("all"))
	End()
}
