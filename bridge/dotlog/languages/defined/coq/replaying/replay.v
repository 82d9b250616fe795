(* The calculus may have taken any of their names. *)
Import Coq.Init.Logic Coq.Init.Datatypes Coq.Init.Peano Coq.Arith.PeanoNat Coq.Lists.List.

(* A derivation has one name for each binder, and a rule wants it for all but finitely many. So each
   step is proved for any distinct names, and a binder puts its own in the place of one. *)
Record naming := {
  name : nat -> var;
  avoided : list var;
  injective : forall i j, i < count -> j < count -> name i = name j -> i = j;
  covered : forall i, i < count -> In (name i) avoided
}.

Lemma apart nm i j :
  andb (andb (Nat.ltb i count) (Nat.ltb j count)) (negb (Nat.eqb i j)) = true -> name nm i <> name nm j.
Proof.
  destruct (Nat.ltb_spec i count), (Nat.ltb_spec j count), (Nat.eqb_spec i j); try discriminate.
  eauto using injective.
Qed.

Section Renamed.
  Context (nm : naming) (n : nat) (x : var) (fresh : ~ In x (avoided nm)).
  Let new i := if Nat.eqb i n then x else name nm i.

  Lemma renamed_injective i j : i < count -> j < count -> new i = new j -> i = j.
  Proof.
    intros Hi Hj. generalize (covered nm i Hi) (covered nm j Hj) (injective nm i j Hi Hj). unfold new.
    destruct (Nat.eqb_spec i n), (Nat.eqb_spec j n); auto; congruence.
  Qed.

  Lemma renamed_covered i : i < count -> In (new i) (x :: avoided nm).
  Proof. unfold new. destruct (Nat.eqb i n); cbn; auto using covered. Qed.

  Definition renamed := Build_naming new _ renamed_injective renamed_covered.
End Renamed.

Lemma beyond (l : list var) i : ~ In (S (list_max l) + i) l.
Proof.
  intros inside. apply (Nat.nle_succ_diag_l (list_max l)), (Nat.le_trans _ _ _ (Nat.le_add_r _ i)).
  exact (proj1 (Forall_forall _ l) (proj1 (list_max_le l _) (le_n _)) _ inside).
Qed.

Lemma another (l m : list var) : exists x, ~ In x l /\ ~ In x m.
Proof. eexists. split; intros inside; apply (beyond (l ++ m) 0), in_or_app; eauto. Qed.

Section Initial.
  Context (l : list var) (distinct : NoDup l).
  Let given i := nth i l (S (list_max l) + i).

  Lemma initial_injective i j : i < count -> j < count -> given i = given j -> i = j.
  Proof.
    unfold given. intros _ _.
    destruct (Nat.lt_ge_cases i (length l)) as [Hi|Hi], (Nat.lt_ge_cases j (length l)) as [Hj|Hj];
      rewrite ?(nth_overflow _ _ Hi), ?(nth_overflow _ _ Hj); intros same.
    - rewrite (nth_indep _ _ 0 Hi), (nth_indep _ _ 0 Hj) in same. now apply (NoDup_nth l 0).
    - destruct (beyond l j). rewrite <- same. now apply nth_In.
    - destruct (beyond l i). rewrite same. now apply nth_In.
    - now apply Nat.add_cancel_l in same.
  Qed.

  Lemma initial_covered i : i < count -> In (given i) (map given (seq 0 count)).
  Proof. intros below. apply in_map, in_seq. auto using Nat.le_0_l. Qed.

  Definition initial := Build_naming given _ initial_injective initial_covered.
End Initial.

Section Lists.
  Context {A B : Type}.
  Implicit Types (a : A) (l m : list A).

  Fixpoint splits l : list (list A * list A) :=
    (nil, l) :: match l with nil => nil | a :: m => map (fun p => (a :: fst p, snd p)) (splits m) end.

  Lemma in_splits l m whole : whole = l ++ m -> In (l, m) (splits whole).
  Proof.
    intros ->. induction l as [|a l IH]; [now destruct m; left|].
    right. exact (in_map (fun p => (a :: fst p, snd p)) _ _ IH).
  Qed.

  Lemma absent a l : Forall (fun b => a <> b) l -> ~ In a l.
  Proof. intros all inside. now apply (proj1 (Forall_forall _ l) all a). Qed.

  Lemma present a l : Exists (fun b => a = b) l -> In a l.
  Proof. now intros (b & inside & ->)%Exists_exists. Qed.

  Lemma included l m : Forall (fun a => In a m) l -> incl l m.
  Proof. exact (proj1 (Forall_forall _ l)). Qed.

  Lemma not_included l m : Exists (fun a => ~ In a m) l -> ~ incl l m.
  Proof. intros (a & inside & outside)%Exists_exists all. auto. Qed.

  Lemma all_filter (P : A -> Prop) f l : Forall (fun a => f a = false \/ P a) l -> Forall P (filter f l).
  Proof.
    rewrite !Forall_forall. intros all a [inside kept]%filter_In.
    destruct (all a inside); congruence.
  Qed.

  Lemma some_filter (P : A -> Prop) f l : Exists (fun a => P a /\ f a = true) l -> Exists P (filter f l).
  Proof. rewrite !Exists_exists. intros (a & ? & ? & ?). exists a. now rewrite filter_In. Qed.

  Lemma same_parts (f g : A -> B) a b : f = g -> a = b -> f a = g b.
  Proof. congruence. Qed.
End Lists.

Ltac with_sets := fail.

(* Proves a side condition on known nodes, whose names are only known to be distinct. *)
Ltac finite :=
  cbv beta;
  lazymatch goal with
  | |- _ /\ _ => split; finite
  | |- _ \/ _ => first [left; finite | right; finite]
  | |- ~ ~ _ => let H := fresh in intros H; apply H; clear H; finite
  | |- ~ In _ _ => apply absent; finite
  | |- In _ _ => apply present; finite
  | |- incl _ _ => apply included; finite
  | |- ~ incl _ _ => apply not_included; finite
  | |- Forall ?P ?l =>
    let l := eval cbn in l in change (Forall P l);
    lazymatch l with
    | nil => constructor
    | _ :: _ => constructor
    | _ ++ _ => apply Forall_app
    | map _ _ => apply Forall_map
    | flat_map _ _ => apply Forall_flat_map
    | filter _ _ => apply all_filter
    | _ => with_sets
    end; finite
  | |- Exists ?P ?l =>
    let l := eval cbn in l in change (Exists P l);
    lazymatch l with
    | nil => fail
    | _ :: _ => apply Exists_cons
    | _ ++ _ => apply Exists_app
    | map _ _ => apply Exists_map
    | flat_map _ _ => apply Exists_flat_map
    | filter _ _ => apply some_filter
    | _ => with_sets
    end; finite
  | |- name ?nm ?i <> name ?nm ?j => exact (apart nm i j eq_refl)
  | |- _ <> _ =>
    first [ discriminate | progress cbn; finite | with_sets; finite
          | let E := fresh in intros E; injection E; clear E; intros;
            match goal with H : ?a = ?b |- _ => revert H; clear; change (a <> b); finite end ]
  | |- _ = _ =>
    first [ reflexivity | with_sets; finite | progress cbn; finite
          | lazymatch goal with |- ?f ?a = ?g ?b => apply (same_parts f g a b) end; finite ]
  | |- forall _, _ => intro; finite
  | |- _ => first [with_sets; finite | constructor; finite | discriminate]
  end.
