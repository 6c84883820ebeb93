//go:build purego || !(amd64 || arm64)

package jpeg

type gathering struct{}

func gatheringOf(_ *[64]uint8, _, _ uint) gathering { return gathering{} }

func detectMarks() markKernels { return markKernels{} }
