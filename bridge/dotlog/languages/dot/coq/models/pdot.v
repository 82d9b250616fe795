(* The rules of pDOT for subtyping, and for the types of paths, hold in every finite model. *)
Section Soundness.
Variables (M : model) (type_number : typ_label -> nat) (field_number : trm_label -> nat).

Definition follow (start : option (value M)) (bs : fields) :=
  List.fold_right (fun a owner => select owner (field_number a)) start bs.
Definition denotes r s p := match p with p_sel x bs => follow (root r s x) bs end.

Fixpoint meaning (r : @valuation M) (s : stack) T : set :=
  match T with
  | typ_top => everything
  | typ_bot => nothing
  | typ_and T U => meet (meaning r s T) (meaning r s U)
  | typ_rcd (dec_trm a T) => with_field (field_number a) (meaning r s T)
  | typ_rcd (dec_typ A L U) => with_member (type_number A) (meaning r s L) (meaning r s U)
  | typ_path p A => projection (denotes r s p) (type_number A)
  | typ_sngl p => only (denotes r s p)
  | typ_bnd T => recursive (fun v => meaning r (push v s) T)
  | typ_all T U => functions (meaning r s T) (fun v => meaning r (push v s) U)
  end.

Lemma denotes_field r s p a : denotes r s (sel_field p a) = select (denotes r s p) (field_number a).
Proof. destruct p. reflexivity. Qed.

Lemma denotes_fields r s p bs : denotes r s (sel_fields p bs) = follow (denotes r s p) bs.
Proof. destruct p. apply List.fold_right_app. Qed.

(* A path that has a value starts at a free variable, so no binder changes it. *)
Lemma denotes_closed r s p v : denotes r outermost p = Some v -> denotes r s p = Some v.
Proof.
  destruct p as [[i|x] bs]; [|trivial]. assert (forall cs, follow None cs = None) as Nowhere.
  { induction cs as [|a cs IH]; [reflexivity|]. exact (f_equal (fun owner => select owner _) IH). }
  intro H. change (follow None bs = Some v) in H. rewrite Nowhere in H. discriminate.
Qed.

Lemma denotes_update x v r s p : x \notin fv_path p -> denotes (update x v r) s p = denotes r s p.
Proof. destruct p as [y bs]. intro F. unfold denotes. rewrite root_update by exact F. reflexivity. Qed.

Lemma denotes_open k x r s p : denotes r s (open_rec_path k x p) = denotes r (put k (r x) s) p.
Proof. destruct p as [y bs]. unfold denotes, open_rec_path. rewrite root_open. reflexivity. Qed.

Lemma denotes_open_path k q v r s p :
  denotes r outermost q = Some v -> denotes r s (open_rec_path_p k q p) = denotes r (put k v s) p.
Proof.
  intro H. apply (denotes_closed r s) in H. destruct p as [[i|x] bs], q as [y cs]; [|reflexivity].
  unfold put. cbn [open_rec_path_p denotes root]. case_if; [|reflexivity].
  rewrite <- H. exact (denotes_fields r s (p_sel y cs) bs).
Qed.

Fixpoint meaning_update T x v r s {struct T} :
  x \notin fv_typ T -> meaning (update x v r) s T = meaning r s T.
Proof.
  destruct T as [| |[A T U|a T]|T U|p A|T|T U|p]; cbn; rewrite ?notin_union; intro F; f_equal;
    try under_lambda; first [apply denotes_update | apply meaning_update]; apply F.
Qed.

Fixpoint meaning_open T k x r s {struct T} :
  meaning r s (open_rec_typ k x T) = meaning r (put k (r x) s) T.
Proof.
  destruct T as [| |[A T U|a T]|T U|p A|T|T U|p]; cbn; f_equal;
    try (under_lambda; rewrite <- put_push); first [apply denotes_open | apply meaning_open].
Qed.

Fixpoint meaning_open_path T k q v r s {struct T} :
  denotes r outermost q = Some v -> meaning r s (open_rec_typ_p k q T) = meaning r (put k v s) T.
Proof.
  destruct T as [| |[A T U|a T]|T U|p A|T|T U|p]; cbn; intro H; f_equal;
    try (under_lambda; rewrite <- put_push);
    first [apply denotes_open_path | apply meaning_open_path]; exact H.
Qed.

Lemma unfolded r p T :
  belongs (denotes r outermost p) (meaning r outermost (open_typ_p p T)) =
  belongs (denotes r outermost p) (meaning r outermost (typ_bnd T)).
Proof.
  destruct (denotes r outermost p) as [v|] eqn:E; [|reflexivity].
  unfold open_typ_p. rewrite (meaning_open_path T 0 p v r _ E), put_outermost. reflexivity.
Qed.

Definition aliases r p q := exists v, denotes r outermost p = Some v /\ denotes r outermost q = Some v.

Lemma replaced r :
  (forall p q T U, repl_typ p q T U -> aliases r p q -> forall s, meaning r s T = meaning r s U) /\
  (forall p q D E, repl_dec p q D E -> aliases r p q ->
     forall s, meaning r s (typ_rcd D) = meaning r s (typ_rcd E)).
Proof.
  assert (forall p q s bs, aliases r p q -> denotes r s (sel_fields p bs) = denotes r s (sel_fields q bs)) as Paths.
  { intros p q s bs [v [Hp Hq]].
    rewrite !denotes_fields, (denotes_closed r s p v Hp), (denotes_closed r s q v Hq). reflexivity. }
  apply repl_mutind; [intros p q D E _ H; exact H|..];
    intros; cbn; f_equal; try under_lambda; auto with nocore.
Qed.

(* A model says nothing of any other term than a path. *)
Definition typed G t T :=
  match t with
  | trm_path p => forall r, satisfies meaning r G ->
      belongs (denotes r outermost p) (meaning r outermost T) = true
  | _ => True end.

Theorem soundness :
  (forall G t T, ty_trm G t T -> typed G t T) /\ (forall G S T, subtyp G S T -> below meaning G S T).
Proof.
  apply ts_mutind; try (intros; exact I).
  - (* Var *) intros x T G B r HG. exact (HG x T B).
  - (* Fld-E *) intros G p a T _ H r HG. rewrite denotes_field, belongs_select. exact (H r HG).
  - (* Fld-I *) intros G p a T _ H r HG. specialize (H r HG). rewrite denotes_field, belongs_select in H. exact H.
  - (* Sngl-Trans *) intros G p q T _ Hp _ Hq r HG. specialize (Hq r HG).
    destruct (proj1 (belongs_only _ _) (Hp r HG)) as [v [-> E]]. rewrite E in Hq. exact Hq.
  - (* Sngl-E *) intros G p q a T _ Hp _ Hq r HG.
    destruct (proj1 (belongs_only _ _) (Hp r HG)) as [v [Ep Eq]], (belongs_inv _ _ (Hq r HG)) as [w [E _]].
    apply belongs_only. exists w. split; [|exact E]. rewrite <- E, !denotes_field, Ep, Eq. reflexivity.
  - (* Rec-I *) intros G p T _ H r HG. rewrite <- unfolded. exact (H r HG).
  - (* Rec-E *) intros G p T _ H r HG. rewrite unfolded. exact (H r HG).
  - (* And-I *) intros G p T U _ HT _ HU r HG. specialize (HT r HG). specialize (HU r HG).
    destruct (denotes r outermost p); [|exact HT]. apply meet_iff. exact (conj HT HU).
  - (* Sub *) intros G [| | |p] T U _ HT _ HU; try exact I. intros r HG. exact (belongs_subset _ _ _ (HU r HG) (HT r HG)).
  - (* Top *) intros G T r HG v _. reflexivity.
  - (* Bot *) intros G T r HG v H. discriminate H.
  - (* Refl *) intros G T r HG v H. exact H.
  - (* Trans *) intros G S T U _ HS _ HT r HG v H. exact (HT r HG v (HS r HG v H)).
  - (* And1-<: *) intros G T U r HG v H. apply meet_iff in H. apply H.
  - (* And2-<: *) intros G T U r HG v H. apply meet_iff in H. apply H.
  - (* <:-And *) intros G S T U _ HT _ HU r HG v H. apply meet_iff. exact (conj (HT r HG v H) (HU r HG v H)).
  - (* Fld-<:-Fld *) intros G T U a _ H r HG v. exact (belongs_subset _ _ _ (H r HG)).
  - (* Typ-<:-Typ *) intros G S1 S2 T1 T2 A _ HS _ HT r HG. exact (with_member_subset _ _ _ _ _ (HS r HG) (HT r HG)).
  - (* Sngl-pq *) intros G p q T T' U _ H _ _ R r HG v.
    rewrite (proj1 (replaced r) p q T T' R (proj1 (belongs_only _ _) (H r HG))). trivial.
  - (* Sngl-qp *) intros G p q T T' U _ H _ _ R r HG v.
    destruct (proj1 (belongs_only _ _) (H r HG)) as [w [Ep Eq]].
    rewrite (proj1 (replaced r) q p T T' R (ex_intro _ w (conj Eq Ep))). trivial.
  - (* <:-Sel *) intros G p A S T _ H r HG. exact (proj1 (within_bounds _ _ _ _ (H r HG))).
  - (* Sel-<: *) intros G p A S T _ H r HG. exact (proj2 (within_bounds _ _ _ _ (H r HG))).
  - (* All-<:-All *) intros L G S1 T1 S2 T2 _ HS _ HT r HG. apply functions_subset; [exact (HS r HG)|].
    intro v. exact (under_binder meaning meaning_update meaning_open L G S2 T1 T2 r v HT HG).
Qed.

Lemma not_subtyp r B S T : separates meaning r B S T = true -> ~ subtyp (context B) S T.
Proof. intros H Derived. exact (not_below meaning r B S T H (proj2 soundness _ _ _ Derived)). Qed.

Lemma not_ty_trm r B p T :
  andb (fits meaning r B) (negb (belongs (denotes r outermost p) (meaning r outermost T))) = true ->
  ~ ty_trm (context B) (trm_path p) T.
Proof.
  intros H Derived. apply andb_prop in H. destruct H as [HB H].
  rewrite (proj1 soundness _ _ _ Derived r (fits_satisfies meaning r B HB)) in H. discriminate.
Qed.
End Soundness.

Ltac refute := refute_by not_subtyp not_ty_trm.
