(* The rules of DOT for subtyping, and for the types of variables, hold in every finite model. *)
Section Soundness.
Variables (M : model) (type_number : typ_label -> nat) (field_number : trm_label -> nat).

Fixpoint meaning (r : @valuation M) (s : stack) T : set :=
  match T with
  | typ_top => everything
  | typ_bot => nothing
  | typ_and T U => meet (meaning r s T) (meaning r s U)
  | typ_rcd (dec_trm a T) => with_field (field_number a) (meaning r s T)
  | typ_rcd (dec_typ A L U) => with_member (type_number A) (meaning r s L) (meaning r s U)
  | typ_sel x A => projection (root r s x) (type_number A)
  | typ_bnd T => recursive (fun v => meaning r (push v s) T)
  | typ_all T U => functions (meaning r s T) (fun v => meaning r (push v s) U)
  end.

Fixpoint meaning_update T x v r s {struct T} :
  x \notin fv_typ T -> meaning (update x v r) s T = meaning r s T.
Proof.
  destruct T as [| |[A T U|a T]|T U|y A|T|T U]; cbn; rewrite ?notin_union; intro F; f_equal;
    try under_lambda; first [apply root_update | apply meaning_update]; apply F.
Qed.

Fixpoint meaning_open T k x r s {struct T} :
  meaning r s (open_rec_typ k x T) = meaning r (put k (r x) s) T.
Proof.
  destruct T as [| |[A T U|a T]|T U|y A|T|T U]; cbn; f_equal;
    try (under_lambda; rewrite <- put_push); first [apply root_open | apply meaning_open].
Qed.

(* A model says nothing of any other term than a variable. *)
Definition typed G t T :=
  match t with
  | trm_var (avar_f x) => forall r, satisfies meaning r G -> meaning r outermost T (r x) = true
  | _ => True end.

Theorem soundness :
  (forall G t T, ty_trm G t T -> typed G t T) /\ (forall G S T, subtyp G S T -> below meaning G S T).
Proof.
  pose proof (meaning_open_outermost meaning meaning_open) as opened.
  apply ts_mutind; try (intros; exact I).
  - (* Var *) intros G x T B r HG. exact (HG x T B).
  - (* Rec-I *) intros G x T _ H r HG. specialize (H r HG). rewrite opened in H. exact H.
  - (* Rec-E *) intros G x T _ H r HG. rewrite opened. exact (H r HG).
  - (* And-I *) intros G x T U _ HT _ HU r HG. apply meet_iff. exact (conj (HT r HG) (HU r HG)).
  - (* Sub *) intros G [[i|x]| | | |] T U _ HT _ HU; try exact I. intros r HG. exact (HU r HG _ (HT r HG)).
  - (* Top *) intros G T r HG v _. reflexivity.
  - (* Bot *) intros G T r HG v H. discriminate H.
  - (* Refl *) intros G T r HG v H. exact H.
  - (* Trans *) intros G S T U _ HS _ HT r HG v H. exact (HT r HG v (HS r HG v H)).
  - (* And1-<: *) intros G T U r HG v H. apply meet_iff in H. apply H.
  - (* And2-<: *) intros G T U r HG v H. apply meet_iff in H. apply H.
  - (* <:-And *) intros G S T U _ HT _ HU r HG v H. apply meet_iff. exact (conj (HT r HG v H) (HU r HG v H)).
  - (* Fld-<:-Fld *) intros G a T U _ H r HG v. exact (belongs_subset _ _ _ (H r HG)).
  - (* Typ-<:-Typ *) intros G A S1 T1 S2 T2 _ HS _ HT r HG. exact (with_member_subset _ _ _ _ _ (HS r HG) (HT r HG)).
  - (* <:-Sel *) intros G x A S T _ H r HG. exact (proj1 (within_bounds (Some (r x)) _ _ _ (H r HG))).
  - (* Sel-<: *) intros G x A S T _ H r HG. exact (proj2 (within_bounds (Some (r x)) _ _ _ (H r HG))).
  - (* All-<:-All *) intros L G S1 T1 S2 T2 _ HS _ HT r HG. apply functions_subset; [exact (HS r HG)|].
    intro v. exact (under_binder meaning meaning_update meaning_open L G S2 T1 T2 r v HT HG).
Qed.

Lemma not_subtyp r B S T : separates meaning r B S T = true -> ~ subtyp (context B) S T.
Proof. intros H Derived. exact (not_below meaning r B S T H (proj2 soundness _ _ _ Derived)). Qed.

Lemma not_ty_trm r B x T :
  andb (fits meaning r B) (negb (meaning r outermost T (r x))) = true ->
  ~ ty_trm (context B) (trm_var (avar_f x)) T.
Proof.
  intros H Derived. apply andb_prop in H. destruct H as [HB H].
  rewrite (proj1 soundness _ _ _ Derived r (fits_satisfies meaning r B HB)) in H. discriminate.
Qed.
End Soundness.

Ltac refute := refute_by not_subtyp not_ty_trm.
