(* A judgement is stated for a list of bindings, newest first, and then holds in every context that
   has them. So no step needs freshness, and a shorter list serves for a longer one. *)
Definition bindings := list (var * typ).
Definition holds (B : bindings) (G : ctx) := List.Forall (fun b => binds (fst b) (snd b) G) B.
Definition Typ B t T := forall G, holds B G -> ty_trm G t T.
Definition Sub B S T := forall G, holds B G -> subtyp G S T.

(* The variables of a step, newest first. *)
Definition names := nat -> var.
Definition push (z : var) (e : names) : names := fun n => match n with O => z | S m => e m end.
Definition up (k : nat) (e : names) : names := fun n => e (Nat.add k n).
Definition nobody : names := fun _ => var_gen \{}.

Lemma holds_push B G z T : holds B G -> z # G -> holds (cons (z, T) B) (G & z ~ T).
Proof.
  intros H F. constructor. apply binds_push_eq. revert H. apply List.Forall_impl. intros b Hb.
  apply binds_push_neq. exact Hb. intro E. rewrite E in Hb. exact (binds_fresh_inv Hb F).
Qed.

Lemma holds_skip n : forall B G, holds B G -> holds (List.skipn n B) G.
Proof. induction n; intros B G H. exact H. destruct H. constructor. apply IHn. assumption. Qed.

Lemma typ_weaken n B t T : Typ (List.skipn n B) t T -> Typ B t T.
Proof. intros H G HG. apply H, holds_skip, HG. Qed.

Lemma sub_weaken n B S T : Sub (List.skipn n B) S T -> Sub B S T.
Proof. intros H G HG. apply H, holds_skip, HG. Qed.

Fixpoint context (B : bindings) : ctx :=
  match B with nil => empty | cons (x, T) B => context B & x ~ T end.

Lemma holds_context B : List.NoDup (List.rev (List.map fst B)) -> holds B (context B).
Proof.
  intro H. apply List.NoDup_rev in H. rewrite List.rev_involutive in H.
  induction B as [|[x T] B IH]. constructor.
  inversion H as [|? ? Out Rest]; subst. apply holds_push. exact (IH Rest).
  clear - Out. induction B as [|[y U] B IH]; simpl in *. rewrite dom_empty. apply notin_empty.
  rewrite dom_push. apply notin_union. split. apply notin_singleton. auto. auto.
Qed.

(* Labels are told apart by their places in a list of distinct ones. *)
Definition all_labels As fs := List.app (List.map label_typ As) (List.map label_trm fs).

Lemma labels_differ As fs : List.NoDup As -> List.NoDup fs -> List.NoDup (all_labels As fs).
Proof.
  intros HA Hf. unfold all_labels. induction HA as [|A As Out HA IH]; simpl.
  - induction Hf as [|f fs Out Hf IH]; simpl; constructor; auto.
    rewrite List.in_map_iff. intros [g [E I]]. inversion E; subst; auto.
  - constructor; auto. rewrite List.in_app_iff, !List.in_map_iff.
    intros [[B [E I]]|[g [E I]]]; inversion E; subst; auto.
Qed.

Fixpoint distinct (ns : list nat) : bool :=
  match ns with nil => true | cons n ns => if List.existsb (Nat.eqb n) ns then false else distinct ns end.

Lemma picked (all : list label) (H : List.NoDup all) ns : forall ls, distinct ns = true ->
  List.map (List.nth_error all) ns = List.map Some ls -> List.NoDup ls.
Proof.
  induction ns as [|n ns IH]; intros [|l ls] D E; try discriminate; constructor; simpl in *;
    injection E as En Es; destruct (List.existsb (Nat.eqb n) ns) eqn:X; try discriminate; auto.
  intro I. apply (List.in_map Some) in I. rewrite <- Es in I. apply List.in_map_iff in I.
  destruct I as [m [Em Im]]. assert (n = m) as Same.
  { apply (proj1 (List.NoDup_nth_error all) H). apply List.nth_error_Some. congruence. congruence. }
  subst m. assert (List.existsb (Nat.eqb n) ns = true); [|congruence].
  apply List.existsb_exists. exists n. split. exact Im. apply PeanoNat.Nat.eqb_refl.
Qed.

Fixpoint labels_of (ds : defs) : list label :=
  match ds with defs_nil => nil | defs_cons ds d => cons (label_of_def d) (labels_of ds) end.

Lemma hasnt ds l : ~ List.In l (labels_of ds) -> defs_hasnt ds l.
Proof.
  unfold defs_hasnt. induction ds; simpl; intro H. reflexivity.
  case_if. exfalso. auto. auto.
Qed.

Lemma decided (A : Type) k i (a b : A) : (If k = i then a else b) = (if Nat.eqb k i then a else b).
Proof. destruct (PeanoNat.Nat.eqb_spec k i); case_if; congruence. Qed.

Ltac by_rule rule := repeat intro; eapply rule; eauto.
Ltac under_binder := intros; eauto using holds_push.

Lemma r_top B T : Sub B T typ_top. Proof. by_rule subtyp_top. Qed.
Lemma r_bot B T : Sub B typ_bot T. Proof. by_rule subtyp_bot. Qed.
Lemma r_refl B T : Sub B T T. Proof. by_rule subtyp_refl. Qed.
Lemma r_and1 B T U : Sub B (typ_and T U) T. Proof. by_rule subtyp_and11. Qed.
Lemma r_and2 B T U : Sub B (typ_and T U) U. Proof. by_rule subtyp_and12. Qed.
Lemma r_trans B S T U : Sub B S T -> Sub B T U -> Sub B S U.
Proof. intros One Other G H. exact (subtyp_trans (One G H) (Other G H)). Qed.
Lemma r_and B S T U : Sub B S T -> Sub B S U -> Sub B S (typ_and T U). Proof. by_rule subtyp_and2. Qed.
Lemma r_sub B t T U : Typ B t T -> Sub B T U -> Typ B t U. Proof. by_rule ty_sub. Qed.
Lemma r_fld B a T U : Sub B T U -> Sub B (typ_rcd (dec_trm a T)) (typ_rcd (dec_trm a U)).
Proof. by_rule subtyp_fld. Qed.
Lemma r_typ B A S1 T1 S2 T2 : Sub B S2 S1 -> Sub B T1 T2 ->
  Sub B (typ_rcd (dec_typ A S1 T1)) (typ_rcd (dec_typ A S2 T2)).
Proof. by_rule subtyp_typ. Qed.

Lemma found n B x T G : List.nth_error B n = Some (x, T) -> holds B G -> binds x T G.
Proof. intros E H. exact (proj1 (List.Forall_forall _ _) H _ (List.nth_error_In _ _ E)). Qed.
