//go:build purego || !(amd64 || arm64)

package jpeg

type shuffles struct{}

func shufflesFor(*[64]uint8) shuffles { return shuffles{} }

func detectMarks() markKernels { return markKernels{} }
