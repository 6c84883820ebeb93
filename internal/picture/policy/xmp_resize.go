package policy

import (
	"math"
	"strconv"

	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// correctParts corrects Google's list of a file's parts. A resize keeps only the gain map, and no padding.
func correctParts(packet *xmp.Packet, keepsAll bool) {
	list := packet.Find(container, "Directory")
	if list == nil {
		return
	}
	hasGainMap := false
	for _, item := range packet.Items(list) {
		switch semantic := packet.Field(item, "Semantic"); {
		case semantic != nil && packet.Text(semantic) == "Primary":
			packet.Set(packet.Field(item, "Length"), "0") // which leaves it unstated, since it is not yet known
		case semantic != nil && packet.Text(semantic) == "GainMap" && !hasGainMap:
			hasGainMap = true
		case !keepsAll:
			packet.RemoveItem(item)
			continue
		}
		if !keepsAll {
			packet.Set(packet.Field(item, "Padding"), "0")
		}
	}
	if !keepsAll && !hasGainMap {
		packet.Remove(list)
	}
}

// correctRegionSizes corrects the size that regions say they were drawn at. Programs
// take regions with another size than the picture's to be out of date.
func correctRegionSizes(packet *xmp.Packet, width, height int) {
	for _, space := range []xmp.Namespace{workingGroupRegions, acdseeRegions} {
		size := packet.Field(packet.Find(space, "Regions"), "AppliedToDimensions")
		wide, high := packet.Field(size, "w"), packet.Field(size, "h")
		// Some programs state the upright size, and some the stored one.
		if number(packet, wide) > number(packet, high) != (width > height) {
			wide, high = high, wide
		}
		packet.Set(wide, strconv.Itoa(width))
		packet.Set(high, strconv.Itoa(height))
	}
}

// scalePanorama keeps a photo sphere in its place, which is given in pixels.
func scalePanorama(packet *xmp.Packet, width, height int) {
	scale := func(side int, names ...string) {
		ratio := float64(side) / number(packet, packet.Find(panorama, names[0]))
		for _, name := range names {
			property := packet.Find(panorama, name)
			if scaled := math.Round(ratio * number(packet, property)); math.Abs(scaled) < math.MaxInt32 {
				packet.Set(property, strconv.Itoa(int(scaled)))
			} else if property != nil {
				packet.Remove(property)
			}
		}
	}
	scale(width, "CroppedAreaImageWidthPixels", "CroppedAreaLeftPixels", "FullPanoWidthPixels",
		"LargestValidInteriorRectWidth", "LargestValidInteriorRectLeft")
	scale(height, "CroppedAreaImageHeightPixels", "CroppedAreaTopPixels", "FullPanoHeightPixels",
		"LargestValidInteriorRectHeight", "LargestValidInteriorRectTop")
}

// number is NaN for a property that is missing or is none.
func number(packet *xmp.Packet, property *xmp.Property) float64 {
	if property != nil {
		if value, err := strconv.ParseFloat(packet.Text(property), 64); err == nil {
			return value
		}
	}
	return math.NaN()
}
