package layer3

import "encoding/binary"

// checksum covers the header's last two bytes and the side information (section 2.4.3.1).
func checksum(h Header, frame []byte) uint16 {
	const polynomial = 0x8005
	sum := uint16(0xFFFF)
	for _, part := range [][]byte{frame[2:HeaderBytes], frame[h.sideStart():h.MainStart()]} {
		for _, b := range part {
			sum ^= uint16(b) << 8
			for range 8 {
				sum = sum<<1 ^ polynomial*(sum>>15)
			}
		}
	}
	return sum
}

func storedChecksum(frame []byte) uint16 { return binary.BigEndian.Uint16(frame[HeaderBytes:]) }
