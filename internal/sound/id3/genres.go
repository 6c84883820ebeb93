package id3

import (
	"slices"
	"strconv"
	"strings"
)

// genres are the 80 of version 1 and the 112 that Winamp added, by number.
var genres = strings.Split("Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,Pop,R&B,Rap,Reggae,Rock,Techno,Industrial,"+
	"Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,Vocal,Jazz+Funk,Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise,"+
	"Alternative Rock,Bass,Soul,Punk,Space,Meditative,Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,Techno-Industrial,Electronic,Pop-Folk,Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta,"+
	"Top 40,Christian Rap,Pop/Funk,Jungle,Native American,Cabaret,New Wave,Psychedelic,Rave,Showtunes,Trailer,Lo-Fi,Tribal,Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock,"+
	"Folk,Folk-Rock,National Folk,Swing,Fast Fusion,Bebop,Latin,Revival,Celtic,Bluegrass,Avantgarde,Gothic Rock,Progressive Rock,Psychedelic Rock,Symphonic Rock,Slow Rock,Big Band,Chorus,Easy Listening,Acoustic,"+
	"Humour,Speech,Chanson,Opera,Chamber Music,Sonata,Symphony,Booty Bass,Primus,Porn Groove,Satire,Slow Jam,Club,Tango,Samba,Folklore,Ballad,Power Ballad,Rhythmic Soul,Freestyle,"+
	"Duet,Punk Rock,Drum Solo,A Cappella,Euro-House,Dance Hall,Goa,Drum & Bass,Club-House,Hardcore,Terror,Indie,BritPop,Afro-Punk,Polsk Punk,Beat,Christian Gangsta Rap,Heavy Metal,Black Metal,Crossover,"+
	"Contemporary Christian,Christian Rock,Merengue,Salsa,Thrash Metal,Anime,JPop,Synthpop,Abstract,Art Rock,Baroque,Bhangra,Big Beat,Breakbeat,Chillout,Downtempo,Dub,EBM,Eclectic,Electro,"+
	"Electroclash,Emo,Experimental,Garage,Global,IDM,Illbient,Industro-Goth,Jam Band,Krautrock,Leftfield,Lounge,Math Rock,New Romantic,Nu-Breakz,Post-Punk,Post-Rock,Psytrance,Shoegaze,Space Rock,"+
	"Trop Rock,World Music,Neoclassical,Audiobook,Audio Theatre,Neue Deutsche Welle,Podcast,Indie Rock,G-Funk,Dubstep,Garage Rock,Psybient", ",")

const noGenre = 0xFF

// genreOf names a number, RX or CR. The number that means none has an empty name.
func genreOf(code string) (name string, isCode bool) {
	switch n, err := strconv.ParseUint(code, 10, 8); {
	case code == "RX":
		return "Remix", true
	case code == "CR":
		return "Cover", true
	case err == nil && int(n) < len(genres):
		return genres[n], true
	default:
		return "", err == nil && n == noGenre
	}
}

// genresIn reads codes in brackets and then text, in which "((" stands for a first bracket.
func genresIn(value string) (names []string) {
	add := func(name string) {
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for strings.HasPrefix(value, "(") {
		code, rest, closed := strings.Cut(value[1:], ")")
		name, isCode := genreOf(code)
		if !closed || !isCode {
			break
		}
		add(name)
		value = strings.TrimLeft(rest, " ")
	}
	if name, isCode := genreOf(value); isCode {
		value = name
	} else if strings.HasPrefix(value, "((") {
		value = value[1:]
	}
	add(value)
	return names
}

// escapeGenre keeps a name that starts with a bracket from being read as something else.
func escapeGenre(name string) string {
	if strings.HasPrefix(name, "(") && !slices.Equal(genresIn(name), []string{name}) {
		return "(" + name
	}
	return name
}
