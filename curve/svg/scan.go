package svg

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxNumber keeps products of coordinates and transforms far from overflow.
const maxNumber = 1e15

// scanner reads the numbers of an attribute. Its first error sticks.
type scanner struct {
	text string
	at   int
	err  error
}

// skip passes spaces and commas, and reports whether text is left.
func (s *scanner) skip() bool {
	for s.at < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if r != ',' && !unicode.IsSpace(r) {
			break
		}
		s.at += size
	}
	return s.at < len(s.text) && s.err == nil
}

func (s *scanner) fail(want string) {
	if s.err != nil {
		return
	}
	found := "the end"
	if rest := s.text[s.at:]; rest != "" {
		found = fmt.Sprintf("%.12q", rest)
	}
	s.err = fmt.Errorf("expected %s at character %d, but found %s", want, utf8.RuneCountInString(s.text[:s.at])+1, found)
}

// take passes the next byte if it is one of set.
func (s *scanner) take(set string) bool {
	ok := s.at < len(s.text) && strings.IndexByte(set, s.text[s.at]) >= 0
	if ok {
		s.at++
	}
	return ok
}

func (s *scanner) digits() bool {
	start := s.at
	for s.take("0123456789") {
	}
	return s.at > start
}

// number reads as much as makes one number: "1-2" and "0.6.5" are two each.
func (s *scanner) number() float64 {
	s.skip()
	start := s.at
	s.take("+-")
	s.digits()
	if s.take(".") {
		s.digits()
	}
	if mark := s.at; s.take("eE") {
		if s.take("+-"); !s.digits() {
			s.at = mark
		}
	}
	x, err := strconv.ParseFloat(s.text[start:s.at], 64)
	if math.Abs(x) > maxNumber {
		s.at, x = start, 0
		s.fail("a number below 1e15")
	} else if err != nil {
		s.at = start
		s.fail("a number")
	}
	return x
}

// flag reads an arc's flag, which needs no space after it.
func (s *scanner) flag() bool {
	if s.skip(); s.take("1") {
		return true
	}
	if !s.take("0") {
		s.fail("an arc flag (0 or 1)")
	}
	return false
}

// numbers reads a list of numbers.
func numbers(text string) ([]float64, error) {
	var all []float64
	s := scanner{text: text}
	for s.skip() {
		all = append(all, s.number())
	}
	return all, s.err
}
