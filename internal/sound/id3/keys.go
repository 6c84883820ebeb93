package id3

import "github.com/satkit-go/satkit/internal/sound"

// textFrames gives each key its frame in version 2.4, and then the others that mean it.
// The keys are those of MusicBrainz Picard, or else TagLib's.
var textFrames = map[string][]string{
	"TITLE": {"TIT2", "TT2"}, "ARTIST": {"TPE1", "TP1"}, "ALBUM": {"TALB", "TAL"}, "ALBUMARTIST": {"TPE2", "TP2"},
	"TRACKNUMBER": {"TRCK", "TRK"}, "DISCNUMBER": {"TPOS", "TPA"}, "DISCSUBTITLE": {"TSST"}, "GENRE": {"TCON", "TCO"},
	"COMPOSER": {"TCOM", "TCM"}, "CONDUCTOR": {"TPE3", "TP3"}, "REMIXER": {"TPE4", "TP4"}, "LYRICIST": {"TEXT", "TXT"},
	"COPYRIGHT": {"TCOP", "TCR"}, "PRODUCEDNOTICE": {"TPRO"}, "PUBLISHER": {"TPUB", "TPB"}, "OWNER": {"TOWN"}, "ISRC": {"TSRC", "TRC"},
	"BPM": {"TBPM", "TBP"}, "KEY": {"TKEY", "TKE"}, "LANGUAGE": {"TLAN", "TLA"}, "MOOD": {"TMOO"}, "MEDIA": {"TMED", "TMT"},
	"GROUPING": {"TIT1", "TT1", "GRP1", "GP1"}, "SUBTITLE": {"TIT3", "TT3"}, "COMPILATION": {"TCMP", "TCP"},
	"ENCODER": {"TSSE", "TSS"}, "ENCODED_BY": {"TENC", "TEN"}, "PLAYLISTDELAY": {"TDLY", "TDY"},

	"DATE": {"TDRC", "TYER", "TYE"}, "ORIGINALDATE": {"TDOR", "TORY", "TOR", "XDOR"}, "RELEASEDATE": {"TDRL"},
	"ENCODINGTIME": {"TDEN"}, "TAGGINGDATE": {"TDTG"},

	"TITLESORT": {"TSOT", "TST", "XSOT"}, "ARTISTSORT": {"TSOP", "TSP", "XSOP"}, "ALBUMSORT": {"TSOA", "TSA", "XSOA"},
	"ALBUMARTISTSORT": {"TSO2", "TS2"}, "COMPOSERSORT": {"TSOC", "TSC"},

	"ORIGINALALBUM": {"TOAL", "TOT"}, "ORIGINALARTIST": {"TOPE", "TOA"}, "ORIGINALLYRICIST": {"TOLY", "TOL"}, "ORIGINALFILENAME": {"TOFN", "TOF"},
	"RADIOSTATION": {"TRSN"}, "RADIOSTATIONOWNER": {"TRSO"},
	"PODCASTCATEGORY": {"TCAT"}, "PODCASTDESC": {"TDES"}, "PODCASTID": {"TGID"}, "PODCASTKEYWORDS": {"TKWD"},
}

// frameKeys is textFrames the other way round, and the frames of text that are only read.
// Their keys are written as TXXX, which more programs show.
var frameKeys = func() map[string]string {
	keys := map[string]string{
		"MVNM": "MOVEMENTNAME", "MVN": "MOVEMENTNAME", "MVIN": "MOVEMENT", "MVI": "MOVEMENT",
		"TRDA": "RECORDINGDATES", "TRD": "RECORDINGDATES", "WFED": "PODCASTURL",
	}
	for key, ids := range textFrames {
		for _, id := range ids {
			keys[id] = key
		}
	}
	return keys
}()

// linkKeys has the frames that are one address, with no encoding.
var linkKeys = map[string]string{
	"WOAR": "WEBSITE", "WAR": "WEBSITE", "WCOP": "LICENSE", "WCP": "LICENSE", "WOAF": "FILEWEBPAGE", "WAF": "FILEWEBPAGE",
	"WOAS": "AUDIOSOURCEWEBPAGE", "WAS": "AUDIOSOURCEWEBPAGE", "WPUB": "PUBLISHERWEBPAGE", "WPB": "PUBLISHERWEBPAGE",
	"WCOM": "COMMERCIALWEBPAGE", "WCM": "COMMERCIALWEBPAGE", "WORS": "RADIOSTATIONWEBPAGE", "WPAY": "PAYMENTWEBPAGE",
}

// roleKeys has the roles in a list of people that have keys of their own.
var roleKeys = map[string]string{"ARRANGER": "ARRANGER", "ENGINEER": "ENGINEER", "PRODUCER": "PRODUCER", "MIX": "MIXER", "DJ-MIX": "DJMIXER"}

// descriptions has the keys that TXXX spells otherwise.
var descriptions = map[string]string{
	"MUSICBRAINZ_ALBUMID": "MusicBrainz Album Id", "MUSICBRAINZ_ARTISTID": "MusicBrainz Artist Id",
	"MUSICBRAINZ_ALBUMARTISTID": "MusicBrainz Album Artist Id", "MUSICBRAINZ_RELEASEGROUPID": "MusicBrainz Release Group Id",
	"MUSICBRAINZ_RELEASETRACKID": "MusicBrainz Release Track Id", "MUSICBRAINZ_WORKID": "MusicBrainz Work Id",
	"MUSICBRAINZ_DISCID": "MusicBrainz Disc Id", "RELEASECOUNTRY": "MusicBrainz Album Release Country",
	"RELEASESTATUS": "MusicBrainz Album Status", "RELEASETYPE": "MusicBrainz Album Type",
	"ACOUSTID_ID": "Acoustid Id", "ACOUSTID_FINGERPRINT": "Acoustid Fingerprint", "MUSICIP_PUID": "MusicIP PUID",
}

var describedKeys = func() map[string]string {
	keys := map[string]string{"USLT": "LYRICS"} // as ffmpeg may write them
	for key, description := range descriptions {
		keys[sound.KeyOf(description)] = key
	}
	return keys
}()

// A recording's ID at MusicBrainz is a UFID frame of this owner.
const (
	recordingKey   = "MUSICBRAINZ_TRACKID"
	recordingOwner = "http://musicbrainz.org"
)
