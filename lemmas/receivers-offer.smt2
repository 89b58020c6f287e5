; When the receivers make the offers, a proposer has at least as good a partner in every stable matching as
; any offer that they get.
;
; Let h be the receivers' offers that stand, among them one from r to p. Whoever r prefers to p has an offer
; from r too, or is known not to be with r in the stable matching m. If p and r are in m's cell, then in m the
; proposer p has r or somebody better. So p may refuse every worse offer.

; ---- Words. This part is the same in every lemma; docs/lemmas.md explains it. ----
(set-logic UFLIA)
(declare-sort Proposer 0) ; the side on which everybody has one seat
(declare-sort Receiver 0) ; the side on which a person may have several
(declare-sort Matching 0)
(declare-fun acceptable (Proposer Receiver) Bool)
(declare-fun p-merit (Proposer) Int) ; a lower number is better, here and in lists
(declare-fun r-merit (Receiver) Int)
(declare-fun p-list (Proposer Receiver) Int)
(declare-fun r-list (Receiver Proposer) Int)
(declare-fun together (Matching Proposer Receiver) Bool)
(declare-fun full (Matching Receiver) Bool) ; has no free seat

(define-fun p-prefers ((p Proposer) (x Receiver) (y Receiver)) Bool (< (p-list p x) (p-list p y)))
(define-fun r-prefers ((r Receiver) (x Proposer) (y Proposer)) Bool (< (r-list r x) (r-list r y)))
(define-fun strict-p-lists () Bool
  (forall ((p Proposer) (x Receiver) (y Receiver)) (=> (= (p-list p x) (p-list p y)) (= x y))))
(define-fun strict-r-lists () Bool
  (forall ((r Receiver) (x Proposer) (y Proposer)) (=> (= (r-list r x) (r-list r y)) (= x y))))

; The cell (t, s) holds the best t proposers and the best s receivers.
(define-fun in-cell ((p Proposer) (r Receiver) (t Int) (s Int)) Bool
  (and (<= (p-merit p) t) (<= (r-merit r) s)))
(define-fun lies-in ((m Matching) (t Int) (s Int)) Bool
  (forall ((p Proposer) (r Receiver)) (=> (together m p r) (and (acceptable p r) (in-cell p r t s)))))
(define-fun one-partner-each ((m Matching)) Bool
  (forall ((p Proposer) (x Receiver) (y Receiver)) (=> (and (together m p x) (together m p y)) (= x y))))
(define-fun single ((m Matching) (p Proposer)) Bool (forall ((r Receiver)) (not (together m p r))))

; Somebody wants another if they have a free seat, or prefer the other to a partner.
(define-fun p-wants ((m Matching) (p Proposer) (r Receiver)) Bool
  (forall ((x Receiver)) (=> (together m p x) (p-prefers p r x))))
(define-fun r-wants ((m Matching) (r Receiver) (p Proposer)) Bool
  (or (not (full m r)) (exists ((x Proposer)) (and (together m x r) (r-prefers r p x)))))
(define-fun wish ((m Matching) (p Proposer) (r Receiver)) Bool
  (and (acceptable p r) (p-wants m p r) (r-wants m r p)))
(define-fun stable-in ((m Matching) (t Int) (s Int)) Bool
  (forall ((p Proposer) (r Receiver)) (=> (in-cell p r t s) (not (wish m p r)))))

; No proposer who has a partner in a has a better one in b.
(define-fun no-better ((b Matching) (a Matching)) Bool
  (forall ((p Proposer) (x Receiver) (y Receiver))
    (=> (and (together a p x) (together b p y)) (not (p-prefers p y x)))))

; All that is assumed of capacities: partners who fill r in a fill r in b too, and leave no seat for another.
(define-fun keeps ((r Receiver) (a Matching) (b Matching)) Bool
  (forall ((p Proposer)) (=> (together a p r) (together b p r))))
(define-fun same-capacity ((r Receiver) (a Matching) (b Matching)) Bool
  (=> (and (full a r) (keeps r a b)) (and (full b r) (keeps r b a))))

; ---- The lemma. Its premises and the denial of its conclusion cannot all hold. ----
(declare-const h Matching)
(declare-const m Matching)
(declare-const a Int)
(declare-const b Int)
(declare-const p Proposer)
(declare-const r Receiver)

(assert (! strict-r-lists :named receivers-have-no-ties))
(assert (! (stable-in m a b) :named m-is-stable))
(assert (! (and (acceptable p r) (in-cell p r a b)) :named p-is-in-reach))
(assert (! (same-capacity r m h) :named capacity))
(assert (! (together h p r) :named r-offers-to-p))
(assert (!
  (forall ((x Proposer)) (=> (and (r-prefers r x p) (together m x r)) (together h x r)))
  :named offers-go-in-order))

(assert (! (not (or (together m p r) (not (p-wants m p r)))) :named conclusion-denied))
(check-sat)
