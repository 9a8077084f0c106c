package viewer

import (
	"crypto/subtle"
	"net"
	"net/http"
	"strings"
)

// maxRequest bounds a request's body, which is a list of changed numbers.
const maxRequest = 1 << 20

// guard keeps other sites out. The Host check stops DNS rebinding; it allows
// any port, since an SSH tunnel may change that.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "no-referrer")
		h.Set("Cache-Control", "no-store")

		host, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			host = r.Host
		}
		switch origin := r.Header.Get("Origin"); {
		case host != "127.0.0.1" && host != "::1" && !strings.EqualFold(host, "localhost"):
			http.Error(w, "The viewer answers only to 127.0.0.1 and localhost. Open the address that fbsurf printed.", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host:
			http.Error(w, "The viewer answers only to its own page.", http.StatusForbidden)
		default:
			r.Body = http.MaxBytesReader(w, r.Body, maxRequest)
			next.ServeHTTP(w, r)
		}
	})
}

// authorized admits only requests that bear the server's token.
func (s *Server) authorized(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if subtle.ConstantTimeCompare([]byte(r.Header.Get("Authorization")), []byte("Bearer "+s.token)) != 1 {
			http.Error(w, "This page's token is missing or old. Open the whole address that fbsurf view printed.", http.StatusUnauthorized)
			return
		}
		next.ServeHTTP(w, r)
	})
}
