//go:build !purego && (amd64 || arm64)

package jpeg

// noByte makes a shuffle give 0.
const noByte = 0x80

// squeezes has, for the marks of eight tokens, the shuffle that moves those marked to the front.
var squeezes = func() (shuffles [256][16]byte) {
	for marks := range shuffles {
		shuffle := shuffles[marks][:0]
		for i := range byte(8) {
			if marks>>i&1 != 0 {
				shuffle = append(shuffle, 2*i, 2*i+1)
			}
		}
	}
	return shuffles
}()
