package flac

import "sync"

// crc8 is section 9.1.8.
func crc8(data []byte) (crc byte) {
	for _, b := range data {
		crc ^= b
		for range 8 {
			crc = crc<<1 ^ crc>>7*0x07
		}
	}
	return crc
}

// crcTables[k] is the CRC of a byte with k zeros after it.
var crcTables = sync.OnceValue(func() *[8][256]uint16 {
	tables := new([8][256]uint16)
	for b := range 256 {
		crc := uint16(b) << 8
		for k := range tables {
			for range 8 {
				crc = crc<<1 ^ crc>>15*0x8005
			}
			tables[k][b] = crc
		}
	}
	return tables
})

// crc16 is section 9.3.
func crc16(data []byte) (crc uint16) {
	t := crcTables()
	for ; len(data) >= 8; data = data[8:] {
		crc = t[7][data[0]^byte(crc>>8)] ^ t[6][data[1]^byte(crc)] ^ t[5][data[2]] ^ t[4][data[3]] ^ t[3][data[4]] ^ t[2][data[5]] ^ t[1][data[6]] ^ t[0][data[7]]
	}
	for _, b := range data {
		crc = crc<<8 ^ t[0][b^byte(crc>>8)]
	}
	return crc
}
